// The thread behind `ReadAhead`.
import { workerData } from 'node:worker_threads';
import { initParser } from './grammar.js';
import { LimitError } from './limits.js';
import { Need, type Delivery, type ReadAheadJob } from './read-ahead.js';
import { readBody, readText } from './reading.js';
import type { Span } from './tree.js';

const { texts, needs, port } = workerData as ReadAheadJob;
const needOf = (index: number): number => Atomics.load(needs, index);

function sendOutline(index: number): readonly Span[] {
  const outline = readText(texts[index]!);
  if (needOf(index) === Need.all) port.postMessage({ index, outline } satisfies Delivery);
  return outline.passes[0]!.deferred;
}

function sendBodies(index: number, spans: readonly Span[]): void {
  const trees = spans.map((span) => readBody(texts[index]!, span));
  const slots = new Int32Array(trees.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  const places = trees.map((tree, at) => {
    slots.set(tree, end);
    return [spans[at]!.start, (end += tree.length)] as const;
  });
  port.postMessage({ index, bodies: { slots, places } } satisfies Delivery, [slots.buffer]);
}

/** The analysis meets a limit again, and reports it. */
function withinLimits<Result>(index: number, work: () => Result): Result | undefined {
  try {
    return needOf(index) === Need.nothing ? undefined : work();
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

await initParser();
// All outlines come first, since any file may ask for the declarations of any other.
const deferred = texts.map((_, index) => withinLimits(index, () => sendOutline(index)) ?? []);
deferred.forEach((spans, index) => spans.length > 0 && withinLimits(index, () => sendBodies(index, spans)));
