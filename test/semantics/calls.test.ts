import { describe, expect, it } from 'vitest';
import { displayType } from '../../src/semantics/types.js';
import { textOf } from '../../src/syntax/expressions.js';
import type { Invocation } from '../../src/syntax/tree.js';
import { callsIn, marked, script, symbolsIn, typesIn } from './marked.js';

describe('overload resolution', () => {
  it.each([
    ['F(int x) | F(long x) | F(double x)', 'F((short)1)', 'int'],
    ['F(byte x) | F(string x)', 'F(1)', 'byte'],
    ['F(byte x) | F(long x)', 'F(300)', 'long'],
    ['F(int x) | F(uint x)', 'F((byte)1)', 'int'],
    ['F(KeyCode x) | F(string x)', 'F(0)', 'KeyCode'],
    ['F(object x) | F(Component x) | F(Behaviour x)', 'F(this)', 'Behaviour'],
    ['F(object x) | F(string x)', 'F(null)', 'string'],
    ['F(object x) | F(int? x)', 'F(1)', 'int?'],
    ['F(bool x) | F(string x)', 'F(this)', 'bool'],
    ['F(Vector3 x) | F(string x)', 'F(Vector2.one)', 'Vector3'],
    ['F(object x) | F(IEnumerable<Component> x)', 'F(new List<Light>())', 'IEnumerable<Component>'],
    ['F(object x) | F(List<Component> x)', 'F(new List<Light>())', 'object'],
    ['F(object x) | F(IReadOnlyList<int> x)', 'F(new int[0])', 'IReadOnlyList<int>'],
    ['F(object x) | F<T>(T x)', 'F(1)', 'T'],
    ['F(int x) | F<T>(T x)', 'F(1)', 'int'],
    ['F<T>(T x) | F<T>(List<T> x)', 'F(new List<int>())', 'List<T>'],
    ['F(object x) | F<T>(T x) where T : struct', 'F("")', 'object'],
    ['F(int x) | F(params int[] x)', 'F(1)', 'int'],
    ['F(int x) | F(params int[] x)', 'F()', 'int[]'],
    ['F(int x) | F(int x, int y = 0)', 'F(1)', 'int'],
    ['F(int x) | F(long y)', 'F(y: 1)', 'long'],
    ['F(long x) | F(out int x)', 'F(out _)', 'int'],
    ['F(string x) | F(FormattableString x)', 'F($"{1}")', 'string'],
    ['F(Action x) | F(Func<int> x)', 'F(() => GetHashCode())', 'Func<int>'],
    ['F(Action x) | F(Func<int> x)', 'F(() => Run())', 'Action'],
    ['F(Action x) | F(Func<Task> x)', 'F(async () => await Task.Yield())', 'Func<Task>'],
    ['F(Action x) | F(Func<int> x)', 'F(Run)', 'Action'],
    ['F(Action<float> x) | F(Action<Color> x)', 'F(y => Time.timeScale = y)', 'Action<float>'],
    ['F(Action<float> x) | F(Action<Color> x)', 'F(y => print(y.r))', 'Action<Color>'],
    ['F(int n, Action<int> x) | F(long n, Action<long> x)', 'F(1, y => Run())', 'int, Action<int>'],
    ['F(string x) | F(Vendor x)', 'F("")', 'string'],
    ['F(object x) | F(Vendor x)', 'F(new Vendor())', 'Vendor'],
    ['F(int x) | F(int x, int y)', 'F(Vendor.Size)', 'int'],
  ])('of %s for %s', (overloads, call, chosen) => {
    const members = overloads.split(' | ').map((signature) => `void ${signature} => throw null;`);
    expect(callsIn(script(`[|${call}|];`, members.join('\n')))).toEqual([`Script.F(${chosen})`]);
  });

  it('gives only what the overloads agree on when an argument is not resolved', () => {
    const members = 'int F(int x) => 0; int F(string x) => 0; int G(int x) => 0; long G(long x) => 0;';
    const source = script('[|F(Vendor.Size)|]; [|G(Vendor.Size)|];', members);
    expect(callsIn(source)).toEqual(['none', 'none']);
    expect(typesIn(source)).toEqual(['int', '?']);
    const { model, nodes } = marked(source);
    expect(model.possibleCallsOf(nodes[0] as Invocation)).toHaveLength(2);
  });

  it('prefers a derived type’s method, but not for being an override', () => {
    const types = `class A { public virtual void F(int x) { } public void G(int x) { } }
      class B : A { public override void F(int x) { } public void F(object x) { } }
      class C : A { public override void F(int x) { } public void G(string x) { } }`;
    const source = script('[|new B().F(1)|]; [|new C().F(1)|]; [|new C().G(1)|];', '', types);
    expect(callsIn(source)).toEqual(['B.F(object)', 'C.F(int)', 'A.G(int)']);
  });

  it('binds constructors, delegates and method groups', () => {
    const types = 'class A { public A(int x) { } public A(string x) { } } class B(float x);';
    const statements = '[|new A("")|]; [|new B(1)|]; Action<int> act = null; [|act(1)|];';
    expect(callsIn(script(statements, '', types))).toEqual(['A..ctor(string)', 'B..ctor(float)', 'Action.Invoke(T)']);
    const group = script('Action<string> act = [|F|];', 'void F(int x) { } void F(string x) { }');
    expect(symbolsIn(group)).toEqual(['Script.F(string)']);
  });
});

describe('generic methods', () => {
  it.each([
    ['GetComponent<Light>()', 'Light'],
    ['Instantiate(this, transform)', 'Script'],
    ['Instantiate((UnityEngine.Object)this)', 'Object'],
    ['Instantiate(new Vendor(), transform)', 'Vendor'],
    ['Instantiate(Vendor.Prefab)', '?'],
    ['Resources.LoadAll<Sprite>("")[0]', 'Sprite'],
    ['Pick(1, 2f)', 'float'],
    ['Pick(this, (Component)null)', 'Component'],
    ['Pick(this, null)', 'Script'],
    ['new Light[0].Distinct(EqualityComparer<Component>.Default).First()', 'Component'],
    ['Pick(this, Vendor.Prefab)', '?'],
    ['Array.Find(new Light[0], x => x.enabled)', 'Light'],
    ['new List<Light>().ConvertAll(x => x.color)', 'List<Color>'],
    ['Tuple.Create(1, this).Item2', 'Script'],
  ])('%s is %s', (expression, type) => {
    expect(typesIn(script(`var x = [|${expression}|];`, 'T Pick<T>(T a, T b) => a;'))).toEqual([type]);
  });
});

describe('extension methods', () => {
  const library = {
    'A.cs': `namespace Outer { public static class A { public static int F(this object x) => 0; public static int G(this int x) => 0; } }`,
    'B.cs': `namespace Tools { public static class B {
      public static float F(this string x) => 0;
      public static T Or<T>([Note] this T x, T y) where T : class => x;
      public static float Trim(this string x) => 0; } }`,
  };

  it('needs their namespace in view', () => {
    expect(typesIn({ ...library, 'C.cs': 'class C { object x = [|"".F()|]; }' })).toEqual(['?']);
    expect(typesIn({ ...library, 'C.cs': 'using static Tools.B; class C { object x = [|"".F()|]; }' })).toEqual([
      'float',
    ]);
  });

  it('prefers an instance method, and then the nearest namespace', () => {
    const source =
      'using Tools; namespace Outer.Inner { class C { object x = [|"".Trim()|], y = [|"".F()|], z = [|"".Or(null)|]; } }';
    expect(typesIn({ ...library, 'C.cs': source })).toEqual(['string', 'int', 'string']);
  });

  it('does not convert the receiver numerically, or guess at an unresolved one', () => {
    const source = 'using Outer; class C { object x = [|((byte)1).G()|], y = [|new Vendor().F()|]; }';
    expect(typesIn({ ...library, 'C.cs': source })).toEqual(['?', '?']);
  });

  it('lists the receiver as the first argument', () => {
    const { model, nodes } = marked({ ...library, 'C.cs': 'using Tools; class C { object x = [|"a".Or(y: "b")|]; }' });
    const call = model.callOf(nodes[0] as Invocation)!;
    expect(textOf(call.receiver!)).toBe('"a"');
    expect(call.typeArguments.map(displayType)).toEqual(['string']);
    expect(call.args.map(({ expression, parameter }) => `${parameter.name}=${textOf(expression)}`)).toEqual([
      'x="a"',
      'y="b"',
    ]);
  });
});
