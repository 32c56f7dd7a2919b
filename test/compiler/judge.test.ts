// Shows that the judge can fail: it is handed wrong trees, wrong types and broken fixes.
import { describe, expect, test } from 'vitest';
import type { Finding } from '../../src/review/finding.js';
import type { Model } from '../../src/semantics/model.js';
import type { Type } from '../../src/semantics/symbols.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { LineMap } from '../../src/syntax/lines.js';
import { parseFile } from '../../src/syntax/parse.js';
import { descendants } from '../../src/syntax/walk.js';
import { compare } from '../../tools/judge/compare.js';
import { judgeAllFixes, judgeEachFix } from '../../tools/judge/fixes.js';
import { compiler, runProgram } from './support.js';
import { faultsIn, subjectOf } from './verdicts.js';

const path = 'Assets/Lantern.cs';
const lantern = `using UnityEngine;
public class Lantern : MonoBehaviour
{
    public Light bulb;
    bool IsLit(bool on) { return on && bulb?.enabled == true; }
#if UNITY_ANDROID && !UNITY_EDITOR
    void Buzz() { print("buzz"); }
#endif
}`;
const madeWith = (version: string, text = lantern) => ({
  [path]: text,
  'ProjectSettings/ProjectVersion.txt': `m_EditorVersion: ${version}`,
});

function replacing(old: string, text: string, source = lantern): Finding {
  const { line, column } = new LineMap(source).positionAt(source.indexOf(old));
  const range = { line, column, endLine: line, endColumn: column + old.length };
  return {
    rule: 'a-rule',
    path,
    ...range,
    fix: { safety: 'safe', description: '', edits: [{ ...range, text }] },
  } as unknown as Finding;
}

describe('trees and types', () => {
  async function compareWith(change: (model: Model) => Partial<Model>) {
    const { model, project } = await subjectOf(memorySnapshot(madeWith('2022.3.1f1')));
    const changed = new Proxy(model, {
      get: (_, key: keyof Model) => change(model)[key] ?? (model[key] as () => unknown).bind(model),
    });
    return compare(changed, await compiler().uses(project));
  }

  test('finds nothing wrong with the real model', async () => {
    expect(await compareWith(() => ({}))).toMatchObject({
      mismatches: [],
      inactiveUses: 1,
      nullTests: { uses: 2, sameUses: 2, operands: 2, resolved: 2, unityObjects: 1, unityResolved: 1 },
    });
  });

  test.each([
    ['UnityEngine.Camera', 'wrong-type'],
    ['System.String', 'wrong-unity'],
    ['Nothing', 'unresolved-unity'],
  ])('notices a Light that is taken for %s', async (name, kind) => {
    const { mismatches } = await compareWith((model) => {
      const symbol = model.findType(name);
      const wrong: Type = symbol ? { kind: 'named', symbol, args: [] } : { kind: 'unknown' };
      return { typeOf: (node) => (node.kind === 'name' && node.name === 'bulb' ? wrong : model.typeOf(node)) };
    });
    expect(mismatches).toMatchObject([{ kind, path, line: 5 }]);
  });

  test('notices a receiver that swallows its neighbour', async () => {
    const { mismatches } = await compareWith(() => {
      const file = parseFile(path, lantern);
      Object.assign(descendants(file.root, 'member')[0].target, { start: lantern.indexOf('on &&') });
      return { file: () => file };
    });
    expect(mismatches).toContainEqual(
      expect.objectContaining({ kind: 'structure', detail: expect.stringContaining('we ?. on `on && bulb`') }),
    );
  });
});

describe('fixes', () => {
  const faultsOf = (fix: Finding, version = '2022.3.1f1') => faultsIn(memorySnapshot(madeWith(version)), [fix]);

  test('passes one that compiles, and fails one that does not', async () => {
    expect(await faultsOf(replacing('bulb?.enabled == true', 'bulb != null && bulb.enabled'))).toEqual([]);
    expect(await faultsOf(replacing('bulb?.enabled == true', 'bulb.intensity'))).toEqual([
      expect.stringMatching(/:5 broken-fix: a-rule: CS0019/),
    ]);
  });

  test('compiles the form with usings too', async () => {
    const finding = replacing('on &&', 'Random.value > 0 &&');
    const using = replacing('using UnityEngine;', 'using System; using UnityEngine;');
    const fix = { ...finding.fix!, editsWithUsings: [...using.fix!.edits, ...finding.fix!.edits] };
    expect(await faultsOf({ ...finding, fix })).toEqual([expect.stringContaining('a-rule, with usings: CS0104')]);
  });

  test("holds a fix to the project's C# version", async () => {
    const fix = replacing('bulb?.enabled == true', 'bulb is not null');
    expect(await faultsOf(fix, '2021.3.1f1')).toEqual([]);
    expect(await faultsOf(fix, '2019.4.1f1')).toEqual([expect.stringContaining('C# 7.3')]);
  });

  test("holds a fix to Unity's class library", async () => {
    const fix = replacing('return on', 'System.ArgumentNullException.ThrowIfNull(bulb); return on');
    expect(await faultsOf(fix)).toEqual([expect.stringContaining('CS0117')]);
  });

  test('looks into a branch that is switched off', async () => {
    expect(await faultsOf(replacing('print', 'Debug.Log'))).toEqual([]);
    expect(await faultsOf(replacing('print', 'Debug.Buzz'))).toEqual([expect.stringContaining('CS0117')]);
  });

  test('notices an error in another assembly', async () => {
    const user = 'class Inspector { object Of(Lantern lantern) { return lantern.bulb; } }';
    const subject = await subjectOf(memorySnapshot({ ...madeWith('2022.3.1f1'), 'Assets/Editor/Inspector.cs': user }));
    const files = [{ path, text: lantern.replace('public Light', 'internal Light') }];
    expect(await judgeAllFixes(subject, files)).toMatchObject([{ path: 'Assets/Editor/Inspector.cs' }]);
  });

  test('does not blame a fix for errors that were there', async () => {
    const text = lantern.replace('on &&', 'Mains.IsOn &&');
    const subject = await subjectOf(memorySnapshot(madeWith('2022.3.1f1', text)));
    const fixes = ['Mains.IsOn && Mains.IsOn', 'Battery.IsOn'].map((fixed) => replacing('Mains.IsOn', fixed, text));
    expect(await judgeEachFix(subject, fixes)).toMatchObject([{ detail: expect.stringContaining('Battery') }]);
  });

  test('fails a case that does not compile', async () => {
    const broken = memorySnapshot({ [path]: lantern.replace('Light', 'Lihgt') });
    expect(await faultsIn(broken, [])).toEqual([expect.stringMatching(/:4 does not compile: CS0246/)]);
  });
});

describe('running a program', () => {
  test('sets the culture for that program alone', async () => {
    const program = 'System.Console.Write(1.5);';
    expect(await runProgram(program, { culture: 'de-DE' })).toEqual({ output: '1,5', exception: undefined });
    expect(await runProgram(program)).toEqual({ output: '1.5', exception: undefined });
  });

  test('names the exception that ends it', async () => {
    expect(await runProgram('int.Parse("one");')).toMatchObject({ exception: 'System.FormatException' });
  });

  test('rejects one that does not compile', async () => {
    await expect(runProgram('int one = "1";')).rejects.toThrow('CS0029');
  });
});
