import { describe, expect, it } from 'vitest';
import { qualifiedNameAt, typeNameAt } from '../../src/semantics/type-names.js';
import { answers, fullNamesIn, script, symbolsIn, typesIn, unityObjectsIn, USINGS } from './marked.js';

describe('type names', () => {
  const library = {
    'A.cs':
      'namespace Game { public class Item { } public class Camera { } } namespace Game.UI { public class Item { } }',
    'B.cs':
      'namespace Tools { namespace Deep { public class Item { public class Part { } } } } public delegate (int, int) Split<T>(T x);',
  };

  it.each([
    ['namespace Game.UI { class C { object x = [|new Item()|]; } }', 'Game.UI.Item'],
    ['namespace Game.Other; class C { object x = [|new Item()|]; }', 'Game.Item'],
    ['namespace Game { class C { object x = [|new UI.Item()|]; } }', 'Game.UI.Item'],
    ['using UnityEngine; namespace Game { class C { object x = [|new Camera()|]; } }', 'Game.Camera'],
    ['namespace Game.X { using UnityEngine; class C { object x = [|new Camera()|]; } }', 'UnityEngine.Camera'],
    ['namespace Tools { using Deep; class C { object x = [|new Item()|]; } }', 'Tools.Deep.Item'],
    ['using Game; using Item = Tools.Deep.Item; class C { object x = [|new Item.Part()|]; }', 'Tools.Deep.Item.Part'],
    ['using D = Tools.Deep; class C { object x = [|new D::Item()|]; }', 'Tools.Deep.Item'],
    ['using static Tools.Deep.Item; class C { object x = [|new Part()|]; }', 'Tools.Deep.Item.Part'],
    ['class C : Tools.Deep.Item { object x = [|new Part()|]; }', 'Tools.Deep.Item.Part'],
    ['class C { class Game { } object x = [|new global::Game.Item()|]; }', 'Game.Item'],
    ['using Game; class C<Item> { object x = [|default(Item)|]; }', 'typeParameter'],
    ['class C { object x = [|default(Split<int>)|]; }', 'Split'],
    ['using Game; using Game.UI; class C { object x = [|new Item()|]; }', 'unknown'],
    ['class C { object x = [|new GameObject()|]; }', 'unknown'],
  ])('%s', (source, fullName) => {
    expect(fullNamesIn({ ...library, 'C.cs': source })).toEqual([fullName]);
  });

  it('lets the repository’s own type win over the tables’', () => {
    const files = {
      'Own.cs': 'namespace UnityEngine { public class Light { public string range; } }',
      'C.cs': 'class C { object x = [|new UnityEngine.Light().range|]; }',
    };
    expect(typesIn(files)).toEqual(['string']);
  });

  it('does not let the namespace of a package that may be absent hide a type', () => {
    const source = 'using Game; namespace Game { class Cinemachine { } } class C { object x = [|new Cinemachine()|]; }';
    expect(fullNamesIn(source)).toEqual(['Game.Cinemachine']);
  });

  it('applies global usings', () => {
    const files = { 'Usings.cs': 'global using System.Text; global using L = UnityEngine.Light;' };
    expect(typesIn({ ...files, 'C.cs': 'class C { object x = [|new StringBuilder()|], y = [|new L()|]; }' })).toEqual([
      'StringBuilder',
      'Light',
    ]);
  });
});

describe('members', () => {
  it('joins partial classes and fills in inherited type arguments', () => {
    const files = {
      'Pool.cs':
        'using System.Collections.Generic; class Pool<T> { protected List<T> items; public class Slot { public T Held; } }',
      'A.cs': 'partial class Lamps : Pool<UnityEngine.Light> { int size; }',
      'B.cs': 'partial class Lamps { object M(Slot slot) => ([|items[0]|], [|size|], [|slot.Held|]); }',
    };
    expect(typesIn(files)).toEqual(['Light', 'int', 'Light']);
  });

  it('passes over what is private to a base, and over explicit implementations', () => {
    const types = `class A : MonoBehaviour { private new int name; }
      interface ITagged { int tag { get; } }
      class B : A, ITagged { int ITagged.tag => 0; object M() => ([|name|], [|tag|]); }`;
    expect(typesIn(USINGS + types)).toEqual(['string', 'string']);
  });

  it('finds members through interfaces and constraints, also inherited constraints', () => {
    const types = `abstract class A<U> { public abstract object M<T>(T x, IList<int> y) where T : U; }
      class B : A<Light> { public override object M<T>(T x, IList<int> y) => ([|x.range|], [|y.Count|], [|y.GetType()|]); }`;
    expect(typesIn(USINGS + types)).toEqual(['float', 'int', 'Type']);
  });

  it('lets an interface hide its base’s member, however they are listed', () => {
    const types =
      'interface IA { int V { get; } } interface IB : IA { new string V { get; } } interface IC : IA, IB { }';
    expect(typesIn(`${types} class C { object M(IC c) => [|c.V|]; }`)).toEqual(['string']);
  });

  it('tells locals, parameters and members apart', () => {
    const source = `using static System.Math;
      class C(int size, int depth) { int depth = [|depth|]; int P { set { _ = ([|value|], [|size|], [|depth|], [|PI|], [|System|].Math.E); } } }`;
    expect(symbolsIn(source)).toEqual([
      'parameter depth',
      'parameter value',
      'parameter size',
      'C.depth',
      'Math.PI',
      'namespace System',
    ]);
  });

  it('does not take what an unresolved base may declare for a type of the same name', () => {
    const source =
      'using UnityEngine; class C : VendorBase { object M() => ([|Light|]?.name, [|Light.range|], [|Light|] ?? null); }';
    expect(typesIn(source)).toEqual(['?', '?', '?']);
  });

  it('follows the Color Color rule', () => {
    const source = script('var x = ([|Color|].red, [|Color|].r, [|Color.Lerp(Color, Color, 1)|].a);', 'Color Color;');
    expect(symbolsIn(source).slice(0, 2)).toEqual(['type UnityEngine.Color', 'Script.Color']);
    expect(typesIn(source)).toEqual(['Color', 'Color', 'Color']);
  });
});

describe('#if', () => {
  const lines = (...parts: string[]): string => parts.join('\n');

  it('picks the member of the branch that the use is in, and no type where branches disagree', () => {
    const source = lines(
      'class C {',
      '#if EDITOR\n UnityEngine.Light x; int y;\n#else\n string x; int y;\n#endif',
      '#if !EDITOR\n object A() => [|x|];\n#endif',
      'object B() => ([|x|], [|y|]); }',
    );
    expect(typesIn(source)).toEqual(['string', '?', 'int']);
  });

  it('picks the alias and the version of a type that go with the branch', () => {
    const source = lines(
      '#if A\nusing T = System.String;\nclass D { public int v; }\n#else\nusing T = System.Uri;\nclass D { public float v; }\n#endif',
      '#if !A\nclass C { object M(T t, D d) => ([|t|], [|d.v|]); }\n#endif',
    );
    expect(typesIn(source)).toEqual(['Uri', 'float']);
  });

  it('keeps the base class that the branches share', () => {
    const source = lines(
      'using UnityEngine;\n#if A\nusing Shape = UnityEngine.BoxCollider;\n#else\nusing Shape = UnityEngine.MeshCollider;\n#endif',
      'class C {\n#if A\n Light x;\n#else\n Camera x;\n#endif',
      'object M(Shape s) => ([|x|], [|x.enabled|], [|s.bounds|]); }',
    );
    expect(typesIn(source)).toEqual(['?', 'bool', 'Bounds']);
    expect(unityObjectsIn(source)[0]).toBe(true);
  });

  it('does not take a type for conditional because an attribute of it is', () => {
    const files = {
      'Own.cs': 'namespace UnityEngine {\n#if A\n[Note]\n#endif\nclass Light { public string range; } }',
      'C.cs': 'class C { object x = [|new UnityEngine.Light().range|]; }',
    };
    expect(typesIn(files)).toEqual(['string']);
  });

  it('does not let a stand-in for other platforms hide a library’s type', () => {
    const files = {
      'Compat.cs': '#if TINY\nnamespace System.Diagnostics { class Stopwatch { } }\n#endif',
      'C.cs': 'class C { object x = [|new System.Diagnostics.Stopwatch().Elapsed|]; }',
    };
    expect(typesIn(files)).toEqual(['TimeSpan']);
  });
});

describe('spelling for fixes', () => {
  it.each([
    ['using System.Globalization; class C { object x = [|1|]; }', 'CultureInfo'],
    ['class C { object x = [|1|]; }', 'System.Globalization.CultureInfo'],
    ['using System.Globalization; class C { int CultureInfo; object x = [|1|]; }', 'System.Globalization.CultureInfo'],
    ['#if A\nusing System.Globalization;\n#endif\nclass C { object x = [|1|]; }', 'System.Globalization.CultureInfo'],
    ['#if A\nusing System.Globalization;\nclass C { object x = [|1|]; }\n#endif', 'CultureInfo'],
    ['namespace Game.System { class C { object x = [|1|]; } }', 'global::System.Globalization.CultureInfo'],
  ])('%s', (source, name) => {
    expect(answers(source, (model, node) => qualifiedNameAt(model, 'System.Globalization.CultureInfo', node))).toEqual([
      name,
    ]);
  });

  it('qualifies only what needs it, and gives up on what has no name', () => {
    const files = {
      'A.cs': `${USINGS} class A { public static Dictionary<Light, int?[]>.KeyCollection Keys; public static UnityEngine.Object Any; public static List<Vendor> Odd; }`,
      'C.cs':
        'using System; using UnityEngine; class C { object x = ([|A.Keys|], [|A.Any|], [|A.Odd|], [|new { }|]); }',
    };
    expect(answers(files, (model, node) => typeNameAt(model, model.typeOf(node), node))).toEqual([
      'System.Collections.Generic.Dictionary<Light, int?[]>.KeyCollection',
      'UnityEngine.Object',
      undefined,
      undefined,
    ]);
  });
});
