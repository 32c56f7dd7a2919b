// A fix that compiles against an invented declaration proves nothing, so ours are held to the API tables.
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { apiTables } from '../../src/semantics/api/index.js';
import { createModel } from '../../src/semantics/create-model.js';
import type { TypeSymbol } from '../../src/semantics/symbols.js';
import { baseChain, findMembers } from '../../src/semantics/types.js';
import { folderSnapshot } from '../../src/source/folder-snapshot.js';
import { initParser } from '../../src/syntax/parse.js';
import { descendants } from '../../src/syntax/walk.js';

/** They serve the compiler alone, or stand for a library that has no table. */
const plumbing = [
  'Declarations.Builder',
  'System.Runtime.CompilerServices.IsExternalInit',
  'Acme.Panel',
  'Acme.Fixture',
];

function realOf({ container, namespace, name, typeParameters }: TypeSymbol): TypeSymbol | undefined {
  const arity = typeParameters.length - (container?.typeParameters.length ?? 0);
  return container ? realOf(container)?.nestedType(name, arity) : apiTables().findType(namespace, name, arity);
}

function inventionsIn(type: TypeSymbol): string[] {
  const real = realOf(type);
  if (!real) return [type.fullName];
  const realBases = baseChain(real).map(({ fullName }) => fullName);
  const bases = baseChain(type).filter(({ fullName }) => !realBases.includes(fullName));
  const members = type.members.filter(
    ({ name, isStatic }) => name !== '.ctor' && !findMembers(real, name).some((member) => member.isStatic === isStatic),
  );
  return [
    ...bases.map(({ name }) => `${type.fullName} : ${name}`),
    ...members.map(({ name }) => `${type.fullName}.${name}`),
  ];
}

test('our Unity declarations name no type, base class or member that the real API lacks', async () => {
  await initParser();
  const model = createModel(folderSnapshot(fileURLToPath(new URL('../../tools/judge/unity', import.meta.url))));
  const declarations = model.snapshot.list('.cs').flatMap(({ path }) => descendants(model.file(path)!.root, 'type'));
  const types = [...new Set(declarations.map((declaration) => model.declaredSymbol(declaration)))];
  expect(types.length).toBeGreaterThan(100);
  expect(types.filter(({ fullName }) => !plumbing.includes(fullName)).flatMap(inventionsIn)).toEqual([]);
});
