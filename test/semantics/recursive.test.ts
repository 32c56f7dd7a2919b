import { expect, test } from 'vitest';
import { recursive } from '../../src/semantics/flow/index.js';
import type { Model } from '../../src/semantics/model.js';

/** Sums a node's number and those that it leads to. */
function sumsOver(edges: (node: number) => number[]): (node: number) => number | undefined {
  const model = {} as Model;
  const sumOf: (model: Model, node: number) => number | undefined = recursive((_model, node: number) =>
    edges(node).reduce((sum, next) => sum + (sumOf(model, next) ?? 0), node),
  );
  return (node) => sumOf(model, node);
}

test('the answers in a cycle are the same whichever is asked first', () => {
  const edges = [[1], [2, 4], [3], [1, 2], []];
  for (const first of edges.keys()) {
    const sumOf = sumsOver((node) => edges[node]);
    sumOf(first);
    expect([...edges.keys()].map(sumOf)).toEqual([5, 5, 2, 3, 4]);
  }
});

test('a chain that is far deeper than the stack is followed to its end', () => {
  expect(sumsOver((node) => (node > 0 ? [node - 1] : []))(20_000)).toBe((20_000 * 20_001) / 2);
});

test('a very long cycle ends', () => {
  expect(sumsOver((node) => [(node + 1) % 1000])(0)).toBeTypeOf('number');
});
