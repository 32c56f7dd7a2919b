import { describe, expect, test } from 'vitest';
import {
  alwaysPrecedes,
  alwaysRuns,
  assignmentsTo,
  canReach,
  isVariable,
  neverReturns,
  originsOf,
  pathOf,
  reachedFrom,
} from '../../src/semantics/flow/index.js';
import { textOf } from '../../src/syntax/expressions.js';
import type { Invocation } from '../../src/syntax/tree.js';
import { enclosingFunction } from '../../src/syntax/walk.js';
import { answers, marked, script } from './marked.js';

const members = 'bool p, q; int n; string s; int A() => 0; int B() => 0;';

describe('order', () => {
  test.each([
    ['[|A()|]; [|B()|];', true, true],
    ['if (p) [|A()|]; [|B()|];', true, false],
    ['if (p) [|A()|]; else [|B()|];', false, false],
    ['if (p) { [|A()|]; return; } [|B()|];', false, false],
    ['if (p && [|A()|] > 0) [|B()|];', true, true],
    ['if (p || [|A()|] > 0) [|B()|];', true, false],
    ['s?.Insert([|A()|], s).Trim(); [|B()|];', true, false],
    ['while (p) { if (q) { [|A()|]; continue; } [|B()|]; }', true, false],
    ['while (true) { [|A()|]; if (p) break; } [|B()|];', true, true],
    ['do { [|A()|]; } while (p); [|B()|];', true, true],
    ['foreach (char c in s) [|A()|]; [|B()|];', true, false],
    ['switch (n) { case 1: [|A()|]; break; default: [|B()|]; break; }', false, false],
    ['switch (n) { case 1: [|A()|]; goto default; default: [|B()|]; break; }', true, false],
    ['[|A()|]; goto end; end: [|B()|];', true, true],
    ['try { [|A()|]; } catch { [|B()|]; }', true, false],
    ['try { if (p) { [|A()|]; return; } } finally { [|B()|]; }', true, false],
    ['try { if (p) { [|A()|]; return; } } finally { n++; } [|B()|];', false, false],
    ['while (p) { try { break; } finally { [|A()|]; } } [|B()|];', true, false],
    ['Action later = () => [|A()|]; [|B()|];', false, false],
  ])('%s', (statements, reaches, precedes) => {
    const [a, b] = marked(script(statements, members)).nodes;
    expect([canReach(a!, b!), alwaysPrecedes(a!, b!)]).toEqual([reaches, precedes]);
  });

  test('a path that throws does not count against running always', () => {
    const source = script('if (p) throw new Exception(); [|A()|]; if (q) return; [|B()|];', members);
    expect(marked(source).nodes.map(alwaysRuns)).toEqual([true, false]);
  });

  test('chains of thousands of terms need no deep stack', () => {
    const source = script(`if ([|A()|] > 0${' && p'.repeat(4000)}) s = s${' + s'.repeat(4000)}; [|B()|];`, members);
    const [a, b] = marked(source).nodes;
    expect(alwaysPrecedes(a!, b!)).toBe(true);
  });
});

test('a field is one path with or without `this`, and another on another object', () => {
  const { model, nodes } = marked(script('_ = [|s|]; _ = [|this.s|]; _ = [|other.s|];', `${members} Script other;`));
  const [bare, qualified, foreign] = nodes.map((node) => pathOf(model, node));
  expect(bare).toBe(qualified);
  expect(foreign?.symbol).toBe(bare!.symbol);
  expect(foreign).not.toBe(bare);
});

test.each([
  ['var x = A(); _ = [|x|];', ['A()']],
  ['var x = A(); x = B(); _ = [|x|];', ['B()']],
  ['var x = A(); if (p) x = B(); _ = [|x|];', ['A()', 'B()']],
  ['var x = (long)(p ? A() : B()); _ = [|x|];', ['A()', 'B()']],
  ['if (p) n = A(); _ = [|n|];', ['A()', 'n']],
  ['var x = A(); int.TryParse(s, out x); _ = [|x|];', ['x']],
])('the origins in %s', (statements, expected) => {
  const [origins] = answers(script(statements, members), (model, node) => originsOf(model, node).map(textOf).sort());
  expect(origins).toEqual(expected);
});

test('the assignments to a field include its initializer and those of other classes', () => {
  const { model, nodes } = marked(
    script(
      '_ = [|level|];',
      'public int level = 1;',
      'class Other { void Raise(Script s) { s.level = 2; s.level++; } }',
    ),
  );
  const symbol = model.symbolOf(nodes[0]!);
  const values = isVariable(symbol) ? assignmentsTo(model, symbol) : [];
  expect(values.map(({ value }) => value && textOf(value))).toEqual(['1', '2', undefined]);
});

test('calls lead through overrides, properties and delegates, nearest first', () => {
  const { model, nodes } = marked(
    script(
      '[|Step()|]; Action act = Hop; act();',
      'public virtual void Step() { _ = Size; } int Size => 1; void Hop() { } void Unused() { }',
      'class Child : Script { public override void Step() { } }',
    ),
  );
  const reached = reachedFrom(model, enclosingFunction(nodes[0]!)!).slice(1);
  expect(reached.map(({ chain }) => chain.map(({ symbol, via }) => `${via} ${symbol.name}`).join(' > '))).toEqual([
    'direct Step',
    'override Step',
    'delegate Invoke',
    'direct Step > direct Size',
  ]);
});

test('a call never returns only when every path of a method that cannot be overridden throws', () => {
  const helpers = `void Fail() => throw new Exception(); void Relay() { Fail(); }
    void Maybe(bool b) { if (b) Fail(); } public virtual void Hook() => throw new Exception();`;
  const source = script('[|Fail()|]; [|Relay()|]; [|Environment.Exit(1)|]; [|Maybe(true)|]; [|Hook()|];', helpers);
  expect(answers(source, (model, node) => neverReturns(model, node as Invocation))).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});
