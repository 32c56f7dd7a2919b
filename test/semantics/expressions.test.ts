import { describe, expect, it } from 'vitest';
import { displayType } from '../../src/semantics/types.js';
import { answers, describeSymbol, script, typesIn } from './marked.js';

const MEMBERS = `byte b; short s; uint u; long l; ulong ul; float f; decimal m; int? n; bool flag; char c; string text;
  int[] numbers; int[,] grid; Light lamp; Collider hull; LayerMask mask; Vector3 v; Vector3? maybe; KeyCode key;
  List<Light> lamps; Dictionary<string, Light> byName; Action act; const int Small = 3; Vendor vendor;`;

describe('typeOf', () => {
  it.each([
    ['1', 'int'],
    ['3000000000', 'uint'],
    ['0xFFFF_FFFF_F', 'long'],
    ['1UL', 'ulong'],
    ['1.5', 'double'],
    ['1e3f', 'float'],
    ['2m', 'decimal'],
    ['$"{f}"', 'string'],
    ['b + s', 'int'],
    ['c + 1', 'int'],
    ['u + 1', 'uint'],
    ['u & Small', 'uint'],
    ['u + s', 'long'],
    ['u * -1', 'long'],
    ['-u', 'long'],
    ['ul >> 2', 'ulong'],
    ['l * f', 'float'],
    ['m / 2', 'decimal'],
    ['n + 1', 'int?'],
    ['n > 1', 'bool'],
    ['f + text', 'string'],
    ['v + text', 'string'],
    ['key | KeyCode.A', 'KeyCode'],
    ['key - KeyCode.A', 'int'],
    ['mask & 1', 'int'],
    ['flag ^ true', 'bool'],
    ['act + Run', 'Action'],
    ['2 * v', 'Vector3'],
    ['-v', 'Vector3'],
    ['maybe * 2f', 'Vector3?'],
    ['transform.rotation * v', 'Vector3'],
    ['DateTime.Now - DateTime.Today', 'TimeSpan'],
    ['n ?? 0', 'int'],
    ['n ?? l', 'long'],
    ['n ?? n', 'int?'],
    ['n ??= 2', 'int'],
    ['lamp ?? (Component)hull', 'Component'],
    ['lamp ?? throw new Exception()', 'Light'],
    ['flag ? null : lamp', 'Light'],
    ['flag ? 1 : f', 'float'],
    ['flag ? b : 1', 'int'],
    ['flag ? u : 1', 'uint'],
    ['key switch { KeyCode.A => lamp, _ => (Behaviour)this }', 'Behaviour'],
    ['lamp?.range', 'float?'],
    ['lamp?.transform.position.x', 'float?'],
    ['maybe?.normalized.x', 'float?'],
    ['lamps?[0].name', 'string'],
    ['((byte, byte)?)null ?? (0, 0)', '(byte, byte)'],
    ['lamp!', 'Light'],
    ['numbers[^1]', 'int'],
    ['numbers[1..]', 'int[]'],
    ['grid[0, 1]', 'int'],
    ['text[0]', 'char'],
    ['text[1..]', 'string'],
    ['lamps[^1]', 'Light'],
    ['byName["a"]', 'Light'],
    ['numbers.Length', 'int'],
    ['new[] { 1, f }', 'float[]'],
    ['new[] { lamp, null }', 'Light[]'],
    ['new int[2][]', 'int[][]'],
    ['new { lamp, Size = 1 }.lamp', 'Light'],
    ['(lamp, size: 1)', '(Light lamp, int size)'],
    ['(lamp, 1).Item2', 'int'],
    ['typeof(Light)', 'Type'],
    ['nameof(lamp)', 'string'],
    ['hull as BoxCollider', 'BoxCollider'],
    ['await Task.FromResult(lamp)', 'Light'],
    ['await Task.Run(() => lamp).ConfigureAwait(false)', 'Light'],
    ['await Task.Run(async () => { await Task.Yield(); return f; })', 'float'],
    ['await Task.WhenAll(Task.FromResult(1), Task.FromResult(2))', 'int[]'],
    ['vendor', 'Vendor'],
    ['vendor.Size', '?'],
    ['vendor.Size * f', '?'],
    ['vendor.Size.ToString()', 'string'],
    ['flag ? lamp : vendor.Lamp', '?'],
  ])('%s is %s', (expression, type) => {
    expect(typesIn(script(`var result = [|${expression}|];`, MEMBERS))).toEqual([type]);
  });

  it('gives an enum’s members its underlying type within it', () => {
    expect(typesIn('enum E : uint { A, B = [|A + 1|] } class C { object x = [|E.A + 1|]; }')).toEqual(['uint', 'E']);
  });

  it('knows the arguments of top-level statements', () => {
    expect(typesIn('var first = [|args[0]|];')).toEqual(['string']);
  });

  it('lifts only the end of a ?. chain', () => {
    expect(typesIn(script('var x = [|[|lamp?.color|].r|];', MEMBERS))).toEqual(['float?', 'Color']);
  });
});

describe('locals', () => {
  it.each([
    ['foreach (var x in lamps) Use([|x|]);', 'Light'],
    ['foreach (var x in byName) Use([|x|]);', 'KeyValuePair<string, Light>'],
    ['foreach (var x in byName.Values) Use([|x|]);', 'Light'],
    ['foreach (var x in transform) Use([|x|]);', 'object'],
    ['foreach (var x in text) Use([|x|]);', 'char'],
    ['foreach (var lamps in lamps) Use([|lamps|]);', 'Light'],
    ['foreach (var (_, x) in byName) Use([|x|]);', 'Light'],
    ['if (!byName.TryGetValue("a", out var x)) return; Use([|x|]);', 'Light'],
    ['TryGetComponent(out Light x); Use([|x|]);', 'Light'],
    ['TryGetComponent<Light>(out var x); Use([|x|]);', 'Light'],
    ['int.TryParse(vendor.Text, out var x); Use([|x|]);', 'int'],
    ['var (a, (_, x)) = (1, (2, lamp)); Use([|x|]);', 'Light'],
    ['(var a, var x) = (1, lamp); Use([|x|]);', 'Light'],
    ['if (hull is BoxCollider x) Use([|x|]);', 'BoxCollider'],
    ['if (hull is BoxCollider { size: var x }) Use([|x|]);', 'Vector3'],
    ['if (hull is { transform.parent: { } x }) Use([|x|]);', 'Transform'],
    ['if (n is { } x) Use([|x|]);', 'int'],
    ['if (n is var x) Use([|x|]);', 'int?'],
    ['if (hull is BoxCollider and var x) Use([|x|]);', 'BoxCollider'],
    ['if (lamps is [var x, ..]) Use([|x|]);', 'Light'],
    ['switch ((lamp, f)) { case (var x, > 0): Use([|x|]); break; }', 'Light'],
    ['switch (hull) { case BoxCollider x: break; case MeshCollider x: Use([|x|]); break; }', 'MeshCollider'],
    ['try { } catch (FormatException x) { Use([|x|]); }', 'FormatException'],
    ['using (var x = new System.IO.MemoryStream()) Use([|x|]);', 'MemoryStream'],
    ['var twice = (int x) => x * f; Use([|twice(1)|]);', 'float'],
    ['{ var lamp = 1; } Use([|lamp|]);', 'Light'],
    ['while (hull is BoxCollider lamp) { } Use([|lamp|]);', 'Light'],
    ['for (var lamp = 0; ; ) { } Use([|lamp|]);', 'Light'],
    ['Use([|Twice(lamp)|]); T[] Twice<T>(T x) => new[] { x, x };', 'Light[]'],
    ['Func<Light, Func<int, float>> g = x => y => [|x.range * y|];', 'float'],
  ])('%s', (statements, type) => {
    expect(typesIn(script(statements, `${MEMBERS} void Use(object any) { }`))).toEqual([type]);
  });

  it('deconstructs records and types with a Deconstruct method', () => {
    const types =
      'record Pair(Light Lamp, int Size); class Box { public void Deconstruct(out float a, out Light b) => throw null; }';
    const statements =
      'var (x, _) = new Pair(null, 1); var (y, _) = new Box(); var z = ([|x|], [|y|], [|new Pair(null, 1).Size|]);';
    expect(typesIn(script(statements, '', types))).toEqual(['Light', 'float', 'int']);
  });
});

describe('LINQ', () => {
  it.each([
    ['lamps.Where(x => x.enabled).Select(x => x.transform).First()', 'Transform'],
    ['lamps.Select((x, i) => i * x.range).ToArray()', 'float[]'],
    ['lamps.OrderBy(x => x.name).ThenBy(x => x.range)', 'IOrderedEnumerable<Light>'],
    ['lamps.GroupBy(x => x.type, x => x.name).First()', 'IGrouping<LightType, string>'],
    ['lamps.SelectMany(x => x.GetComponents<Collider>(), (x, y) => y).Last()', 'Collider'],
    ['lamps.ToDictionary(x => x.name, x => x.range)', 'Dictionary<string, float>'],
    ['lamps.Aggregate(0f, (sum, x) => sum + x.range)', 'float'],
    ['lamps.Sum(x => x.range)', 'float'],
    ['lamps.Sum(x => b)', 'int'],
    ['lamps.Max(x => x.range)', 'float'],
    ['lamps.Max(x => x.name)', 'string'],
    ['lamps.Count()', 'int'],
    ['lamps.Concat(new Component[0]).First()', 'Component'],
    ['lamps.Select(x => new { x, x.name }).First(y => y.name == "").x', 'Light'],
    ['lamps.Select(x => lamps.Select(y => (x, y.range)).First()).First().range', 'float'],
    ["text.Split(',').Select(float.Parse).ToList()", 'List<float>'],
    ['transform.Cast<Transform>().Single()', 'Transform'],
    ['numbers.AsQueryable().Select(x => x * 2f)', 'IQueryable<float>'],
    ['lamps.Select(x => vendor.Size).ToList()', 'List<?>'],
    ['lamps.Select(x => vendor.Size).Select(x => lamp).First()', 'Light'],
    ['from x in lamps let r = x.range where r > 0 select r', 'IEnumerable<float>'],
    ['from Transform x in transform orderby x.name select x', 'IOrderedEnumerable<Transform>'],
    ['from x in lamps group x by x.type into g select g.Key', 'IEnumerable<LightType>'],
    ['from x in lamps join y in numbers on 1 equals y into ys select ys', 'IEnumerable<IEnumerable<int>>'],
  ])('%s is %s', (expression, type) => {
    expect(typesIn(script(`var result = [|${expression}|];`, MEMBERS))).toEqual([type]);
  });
});

describe('target types', () => {
  it.each([
    ['Light x = [|new()|];', 'Light'],
    ['Vector3? x = [|new()|];', 'Vector3'],
    ['lamp = flag ? [|new()|] : null;', 'Light'],
    ['lamp ??= [|new()|];', 'Light'],
    ['lamps.Add([|new()|]);', 'Light'],
    ['lamps = new() { [|new()|] };', 'Light'],
    ['byName = new() { { "a", [|new()|] } };', 'Light'],
    ['byName = new() { ["a"] = [|new()|] };', 'Light'],
    ['Light[,] x = { { [|new()|] } };', 'Light'],
    ['Light[] x = [ [|new()|] ];', 'Light'],
    ['(int, Light) x = (1, [|new()|]);', 'Light'],
    ['Light Make() => [|new()|];', 'Light'],
    ['async Task<Light> Make() { return [|new()|]; }', 'Light'],
    ['IEnumerable<Light> All() { yield return [|new()|]; }', 'Light'],
    ['Func<Light> make = () => [|new()|];', 'Light'],
    ['flag = v == [|default|];', 'Vector3'],
    ['var x = new Ray { [|origin|] = v };', 'Vector3'],
  ])('%s', (statements, type) => {
    expect(typesIn(script(statements, MEMBERS))).toEqual([type]);
  });

  it('gives the type that a context converts to', () => {
    const source = script(
      'object x = [|lamp|]; Destroy([|lamp|]); if ([|lamp|]) string.Format("", 1, 2, 3, [|f|]);',
      MEMBERS,
    );
    expect(answers(source, (model, node) => displayType(model.targetTypeOf(node)))).toEqual([
      'object',
      'Object',
      'bool',
      'object',
    ]);
  });
});

describe('operatorOf', () => {
  const unity = 'Object.==(Object, Object)';
  it.each([
    ['lamp == null', unity],
    ['lamp == hull', unity],
    ['bound == null', unity],
    ['free == null', 'none'],
    ['(object)lamp == null', 'none'],
    ['face == lamp', 'none'],
    ['lamp == vendor.Lamp', 'none'],
    ['f == 1', 'none'],
    ['act == null', 'none'],
    ['maybe == v', 'Vector3.==(Vector3, Vector3)'],
  ])('%s', (expression, operator) => {
    const method = `void M<T, U>(T bound, U free, IDisposable face) where T : Component where U : class { var x = [|${expression}|]; }`;
    const found = answers(script('', MEMBERS + method), (model, node) =>
      describeSymbol(node.kind === 'binary' ? model.operatorOf(node) : undefined),
    );
    expect(found).toEqual([operator]);
  });
});
