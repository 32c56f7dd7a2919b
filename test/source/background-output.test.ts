import { expect, test } from 'vitest';
import { BackgroundOutput } from '../../src/source/background-output.js';
import { Git } from '../../src/source/git.js';
import { Workspace } from '../support/workspace.js';

test('waits for all of the output, without the event loop', () => {
  const git = new Git(Workspace.repository({ 'A.cs': 'class A { }' }).dir);
  const expected = git.bytes(['cat-file', '--batch'], 'HEAD:A.cs\n');
  expect(git.start(['cat-file', '--batch'], 'HEAD:A.cs\n').take(expected.length)).toEqual(expected);
});

test('gives nothing where the program fails, writes more than expected or does not exist', () => {
  const git = new Git(Workspace.repository({ 'A.cs': 'class A { }' }).dir);
  expect(git.start(['show', 'HEAD:Absent.cs'], '').take(10)).toBeUndefined();
  expect(git.start(['show', 'HEAD:A.cs'], '').take(3)).toBeUndefined();
  expect(new BackgroundOutput('no-such-program', [], process.env, '').take(1)).toBeUndefined();
});
