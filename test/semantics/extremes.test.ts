import { describe, expect, it } from 'vitest';
import { descendants } from '../../src/syntax/walk.js';
import { marked, script, typesIn, unityObjectsIn } from './marked.js';

const repeat = (count: number, piece: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => piece(index)).join('');

describe('cycles', () => {
  it.each([
    'class A : B { } class B : A { }',
    'class A : A.Inner { public class Inner : A { } }',
    'class A : G<A> { } class G<T> : G<G<T>> { }',
  ])('in inheritance give an unknown base: %s', (types) => {
    const source = `${types} class C { object M(A a) => ([|a|], [|a.Missing()|]); }`;
    expect(unityObjectsIn(source)).toEqual([undefined, undefined]);
  });

  it('in interfaces, constraints, aliases and constants end', () => {
    const source = `using X = X; interface I<T> : I<I<T>> { } class C<T, U> where T : U where U : T {
      const int P = Q, Q = P; void F(byte b) { }
      object M(I<int> i, T t, X x) => ([|i.Missing|], [|t.Missing|], [|x.Missing|], [|P + 1u|]); }`;
    expect(typesIn(source)).toEqual(['?', '?', '?', 'uint']);
  });

  it('in var give an unknown type', () => {
    expect(typesIn(script('var a = b; var b = a.name; var c = F(c); print(([|a|], [|b|], [|c|]));'))).toEqual([
      '?',
      '?',
      '?',
    ]);
    expect(typesIn(script(`${repeat(2000, (n) => `var a${n} = a${(n + 1) % 2000};`)} print([|a0|]);`))).toEqual(['?']);
  });
});

describe('long chains', () => {
  it.each([
    ['a sum', `var x = [|1f${repeat(5000, () => ' + size')}|];`, 'float'],
    ['members', `var x = [|transform${repeat(5000, () => '.parent')}|];`, 'Transform'],
    ['conditional members', `var x = [|transform${repeat(5000, () => '?.parent')}?.childCount|];`, 'int?'],
    ['calls', `var x = [|""${repeat(5000, () => '.Trim()')}|];`, 'string'],
    ['calls with lambdas', `var x = [|new int[0]${repeat(1000, () => '.Select(y => y + 1)')}|];`, 'IEnumerable<int>'],
    ['locals', `var a0 = this; ${repeat(5000, (n) => `var a${n + 1} = a${n};`)} print([|a5000|]);`, 'Script'],
    [
      'a type that doubles',
      `var a0 = 1; ${repeat(60, (n) => `var a${n + 1} = (a${n}, a${n});`)} print([|a60 == a60|]);`,
      'bool',
    ],
  ])('of %s end without a crash', (_, statements, type) => {
    expect(typesIn(script(statements, 'int size;'))).toEqual([type]);
  });

  it('of base classes end', () => {
    const types = `class A0 : UnityEngine.Object { } ${repeat(3000, (n) => `class A${n + 1} : A${n} { }`)}`;
    expect(unityObjectsIn(`${types} class C { object M(A100 a, A3000 b) => ([|a|], [|b|]); }`)).toEqual([
      true,
      undefined,
    ]);
  });

  it('of nested lambdas with overloads end', () => {
    const overloads = ['int', 'long', 'float', 'string']
      .map((type) => `T F<T>(Func<${type}, T> f) => default;`)
      .join('');
    const { model } = marked(script(`${repeat(40, (n) => `F(a${n} => `)}a0${')'.repeat(40)};`, overloads));
    const calls = descendants(model.file('Script.cs')!.root, 'invocation');
    expect(calls.slice(0, 3).map((call) => model.possibleCallsOf(call).length)).toEqual([4, 4, 4]);
  });
});
