import { expect, test } from 'vitest';
import { descendants } from '../../src/syntax/walk.js';
import { parse, textsOf } from './support.js';

const method = (code: string) => parse(`unsafe class C { void M() { ${code} } }`);

test.each([
  ['R() = 1;', 'invocation', 'R()'],
  ['a.R(x, ")") += 1;', 'invocation', 'a.R(x, ")")'],
  ['U.As<A, B>(ref x) = y; var (a, b) = z;', 'invocation', 'U.As<A, B>(ref x)'],
  ['(c ? ref a : ref b) = 1;', 'parenthesized', '(c ? ref a : ref b)'],
  ['*(T*)(void*)p = v;', 'unary', '*(T*)(void*)p'],
  ['*(T*)p.F() = v;', 'unary', '*(T*)p.F()'],
  ['if (a) *p++ = 1;', 'unary', '*p++'],
  ['*F() = 1;', 'unary', '*F()'],
])('%s assigns to its target', (code, kind, target) => {
  const { root, errors, text } = method(code);
  const [{ left }] = descendants(root, 'assignment');
  expect([errors, left.kind, text.slice(left.start, left.end)]).toEqual([[], kind, target]);
});

test.each([
  'if (x is Order or) or.F();',
  'if (x is Order and && y is A or B) and.F();',
  'switch (x) { case Order or: or.F(); break; }',
  'foreach (var or in x) or.F();',
])('%s declares a variable', (code) => {
  const { root, errors } = method(code);
  expect([errors, textsOf(root, 'invocation').length]).toEqual([[], 1]);
});

const chain = (length: number) =>
  method(`\n#if S\n${Array.from({ length }, (_, index) => `#elif S${index}\nF${index}();\n`).join('')}#endif\n`);

test('every branch of a long #elif chain is read or listed', () => {
  expect([textsOf(chain(20).root, 'invocation').length, chain(20).errors]).toEqual([20, []]);
  const { root, errors } = chain(40);
  expect(textsOf(root, 'invocation').length + errors.length).toBe(40);
  expect(errors[0].limit).toContain('#if');
});
