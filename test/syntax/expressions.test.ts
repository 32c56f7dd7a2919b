import { describe, expect, test } from 'vitest';
import { chainEnd, textOf } from '../../src/syntax/expressions.js';
import { LimitError } from '../../src/syntax/limits.js';
import { descendants } from '../../src/syntax/walk.js';
import { grouped, parse, parseExpression } from './support.js';

describe('precedence', () => {
  test.each([
    '««a == null» && b?.c»',
    '«!a?.b»',
    '«(T)a?.b»',
    '«await a?.B()»',
    '«c + a?[0]»',
    '««a is null» || b»',
    '«««x is «not Foo»» && y» || z»',
    '««x is «not null»» && «y.z is { } q»»',
    '««x is null» || «y is «A or B»»»',
    '«x is ««not A» or «B and C»»»',
    '««x is > 3» && y»',
    '««x as Foo» ?? «y ?? z»»',
    '«(a) - «b * c»»',
    '««(a.b) * c.D(1)» + e»',
    '««!(a)» && «m.D(c) < 1»»',
    '««(float)(a)» - b»',
    '«(int)«-b»»',
    '«(a)[0].b + 1»',
    'F(«a < b», «c > d»)',
    'F(«a * b»)',
    '«c ? .5f : 1»',
    '«(G)«await b.Load<G>(X.Y())»»',
    '««o is A<T>» || «o is System.Generic.IList<T>»»',
  ])('%s', (expected) => {
    const expression = parseExpression(expected.replace(/[«»]/g, ''));
    expect(expression.file.errors).toEqual([]);
    expect(grouped(expression)).toBe(expected);
  });
});

describe('conditional access', () => {
  const conditionalTargets = (source) =>
    descendants(parseExpression(source), 'member')
      .filter((member) => member.conditional)
      .map((member) => textOf(member.target));

  test('marks only the links that have a question mark', () => {
    expect(conditionalTargets('a == null && b?.c.d()\n  ?.e')).toEqual(['b?.c.d()', 'b']);
  });

  test('is not misled by a comment or a string', () => {
    expect(conditionalTargets('a // why?\n .b("?.")')).toEqual([]);
    expect(descendants(parseExpression('F("a?.b")'), 'literal')[0].value).toBe('a?.b');
  });

  test('ends its chain at parentheses', () => {
    const link = descendants(parseExpression('(a?.b.c()).d'), 'member').find((member) => member.conditional);
    expect(textOf(chainEnd(link))).toBe('a?.b.c()');
  });

  test('leaves an array of nullable values alone', () => {
    expect(parseExpression('new int?[5]').type.element.kind).toBe('nullableType');
  });
});

test.each([
  ['"a\\n\\u0041"', 'a\nA'],
  ['@"a\\""b"', 'a\\"b'],
  ['"""\n  a\n   b\n  """', 'a\n b'],
  ["'\\''", "'"],
  ['$""', ''],
])('decodes the literal %s', (source, value) => {
  expect(parseExpression(source).value).toBe(value);
});

test('reads contextual keywords as names', () => {
  const file = parse('class C { void M(bool async) { var with = F(async); with.Run(); } }');
  expect(file.errors).toEqual([]);
  expect(descendants(file.root, 'name').map(({ name }) => name)).toEqual(['F', 'async', 'with']);
});

describe('size', () => {
  test.each([' + a', '?.b()', ' && a is null', ' || a is not B'])('takes 5,000 terms of %s', (term) => {
    const source = `a${term.repeat(5000)}`;
    expect(textOf(parseExpression(source))).toBe(source);
  });

  test.each([
    ['(', 'a', ')'],
    ['!', 'a', ''],
    ['a ?? ', 'a', ''],
    ['x => ', 'a', ''],
    ['F(', 'a', ')'],
  ])('refuses nesting past 500 of %s', (open, core, close) => {
    expect(parseExpression(open.repeat(490) + core + close.repeat(490)).file.errors).toEqual([]);
    expect(() => parseExpression(open.repeat(510) + core + close.repeat(510))).toThrow(LimitError);
  });
});
