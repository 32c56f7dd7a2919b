// Runs the generator on a small library, and reads the tables back.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadTables } from '../../src/semantics/api/index.js';
import type { ApiTables, MethodSymbol } from '../../src/semantics/symbols.js';
import { displayType } from '../../src/semantics/types.js';
import { buildCompiler } from '../../tools/judge/compiler.js';
import { buildTool, dotnetEnv } from '../../tools/roslyn/dotnet.js';

const newer = `
namespace Orchard;
public interface IPicker<in T, out TFruit> where TFruit : class, new() { TFruit Pick(T tree); }
public class Tree { }
public class Basket<T> : Tree where T : Tree
{
    public class Handle<TGrip> { public Basket<T>.Handle<TGrip[,]>[] Others; }
    protected (int Count, T) Weigh<TUnit>(ref TUnit unit, out T heaviest, int tries = 3, params string[] notes) => throw null;
    public static implicit operator bool(Basket<T> basket) => true;
    public static Tree operator +(Basket<T> basket, Missing other) => null;
    public T this[int index] => null;
    public long Size;
    internal int Hidden;
    void Secret() { var recipe = "grandmother's recipe"; }
}
public static class Picking { public static void Shake(this Tree tree) { } }
public enum Season { Spring, Été }
[System.Obsolete("Removed", true)] public class Ladder { }
public class ThreadSafeAttribute : System.Attribute { }
public static class Weather
{
    public static extern int Rain();
    [ThreadSafe] public static extern int Wind();
    public static int Always() => Rain() > 0 ? 1 : 0;
    public static int Sometimes() => Wind() > 0 ? Rain() : Sometimes();
}`;
const older = `
namespace Orchard;
public class Tree { }
public class Ladder : Tree { }
public class Stool { }
public class Basket<TOld> { public int Size; public TOld Spill() => default; }`;

const folder = mkdtempSync(join(tmpdir(), 'ghostref-tables-'));
let tables: ApiTables;

function generate(...args: string[]) {
  const { assembly } = buildTool(new URL('../../tools/api-tables', import.meta.url), 'ApiTables');
  return spawnSync('dotnet', [assembly, ...args], { cwd: folder, env: dotnetEnv, encoding: 'utf8' });
}

beforeAll(() => {
  for (const [name, text] of Object.entries({ newer, older })) {
    mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, 'Orchard.cs'), text);
  }
  const library = join(dirname(buildCompiler().assembly), 'references', 'netstandard');
  expect(generate('--namespaces', 'System', `dotnet=${library}`).stderr).toBe('');
  expect(generate('--references', library, '--threads', 'orchard=newer,older').stderr).toBe('');
  tables = loadTables(join(folder, 'data'));
});
afterAll(() => rmSync(folder, { recursive: true }));

const basket = () => tables.findType('Orchard', 'Basket', 1)!;

test('keeps signatures', () => {
  const [weigh] = basket().membersNamed('Weigh') as MethodSymbol[];
  expect(weigh).toMatchObject({ accessibility: 'protected', type: { kind: 'tuple', names: ['Count', undefined] } });
  expect(
    weigh.parameters.map(({ name, modifier, isOptional, type }) => [name, modifier, isOptional, displayType(type)]),
  ).toEqual([
    ['unit', 'ref', false, 'TUnit'],
    ['heaviest', 'out', false, 'T'],
    ['tries', undefined, true, 'int'],
    ['notes', 'params', false, 'string[]'],
  ]);
  expect(basket().membersNamed('implicit')).toMatchObject([{ form: 'conversion', isStatic: true }]);
  expect(basket().membersNamed('+')).toMatchObject([
    { parameters: [{}, { type: { kind: 'unknown', name: 'Missing' } }] },
  ]);
  expect(basket().membersNamed('this[]')[0].type).toBe(basket().typeParameters[0]);
});

test('keeps variance, constraints and nested generic types', () => {
  expect(tables.findType('Orchard', 'IPicker', 2)!.typeParameters).toMatchObject([
    { variance: 'in', keywords: [] },
    { variance: 'out', keywords: ['class', 'new'] },
  ]);
  expect(basket().typeParameters[0].constraints.map(displayType)).toEqual(['Tree']);
  expect(basket().nestedType('Handle', 1)!.membersNamed('Others')[0].type).toMatchObject({
    element: { args: [{ name: 'T' }, { rank: 2, element: { name: 'TGrip' } }] },
  });
});

test('keeps extension methods and enum members', () => {
  expect(tables.extensionMethods('Orchard', 'Shake')).toMatchObject([{ container: { name: 'Picking' } }]);
  const [summer] = tables.findType('Orchard', 'Season', 0)!.membersNamed('Été');
  expect([summer.isStatic, displayType(summer.type)]).toEqual([true, 'Season']);
});

test('writes nothing private, and no source text', () => {
  expect(readFileSync(join(folder, 'data/orchard/Orchard.txt'), 'utf8')).not.toMatch(/Hidden|Secret|recipe|Removed/);
});

test('adds what an older version had, and prefers a type to its emptied husk', () => {
  expect(
    basket()
      .membersNamed('Size')
      .map(({ type }) => displayType(type)),
  ).toEqual(['long']);
  expect(basket().membersNamed('Spill')[0].type).toBe(basket().typeParameters[0]);
  expect(displayType(tables.findType('Orchard', 'Ladder', 0)!.baseType!)).toBe('Tree');
});

test('marks a type that the first version lacks', () => {
  const modifiersOf = (name: string) => tables.findType('Orchard', name, 0)!.modifiers;
  expect(['Tree', 'Ladder', 'Stool'].map(modifiersOf)).toEqual([[], [], ['secondary']]);
});

test('marks what always reaches a binding that is not thread-safe', () => {
  const marked = tables
    .findType('Orchard', 'Weather', 0)!
    .members.filter(({ modifiers }) => modifiers.includes('mainThread'));
  expect(marked.map(({ name }) => name)).toEqual(['Always', 'Rain']);
});

test('names a folder that is missing', () => {
  expect(generate('orchard=nowhere')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nowhere is not a folder'),
  });
});
