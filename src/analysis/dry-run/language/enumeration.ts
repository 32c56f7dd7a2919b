// What `foreach` and LINQ see of a value.
import type { Node } from '../../../syntax/tree.js';
import { callLibrary, callMethod } from './calls.js';
import type { Machine } from './machine.js';
import { methodNamed } from './members.js';
import { Collection, Instance, Num, Sequence, Unsure, unsure, type Value } from './values.js';

/** The elements now, in the order of enumeration. */
export function contentsOf(collection: Collection): Value[] {
  const { unknown, shape, items, entries, order } = collection;
  if (unknown !== undefined) throw new Unsure(unknown);
  if (order === 'unknown' && entries.size > 1) throw new Unsure('the order of a dictionary');
  return shape === 'set' || shape === 'dictionary'
    ? [...entries.values()]
    : shape === 'stack'
      ? items.toReversed()
      : items;
}

/** Throws `Unsure` where the remaining elements are not known. */
export function* enumerate(m: Machine, source: Value, node: Node | undefined): Generator<Value, void> {
  if (typeof source === 'string') {
    for (let index = 0; index < source.length; index++) yield new Num(source.charCodeAt(index), 'char');
  } else if (source instanceof Collection) {
    const { version } = source;
    const elements = contentsOf(source);
    for (let index = 0; index < elements.length; index++) {
      m.spend();
      yield elements[index]!;
      if (source.unknown !== undefined) throw new Unsure(source.unknown);
      if (source.version === version) continue;
      // Runtimes differ on whether removing from a dictionary or a set, or assigning to an element, ends the loop.
      if (!Number.isInteger(source.version - version)) throw new Unsure('a collection that changes in its loop');
      m.raise('InvalidOperationException', node, source, 'the collection is changed while a `foreach` runs over it');
    }
  } else if (source instanceof Sequence) {
    if (source.unknown !== undefined) throw new Unsure(source.unknown);
    const steps = source.start();
    for (let step = steps.next(); !step.done; step = steps.next()) yield step.value;
  } else if (source instanceof Instance) {
    const own = methodNamed(m.model, source.type, 'GetEnumerator', 0);
    const call = { self: source, args: [], node };
    const enumerator = own ? callMethod(m, own, call) : callLibrary(m, undefined, 'GetEnumerator', call);
    yield* enumerator instanceof Sequence ? enumerate(m, enumerator, node) : unsure(enumerator);
  } else unsure(source);
}

/** `MoveNext` of an iterator, whose element is then `current`. */
export function advance(m: Machine, sequence: Sequence): boolean {
  if (sequence.unknown !== undefined) throw new Unsure(sequence.unknown);
  const steps = (m.changing(sequence).running ??= sequence.start());
  // It stays unknown if the step throws, and an iterator cannot be asked for its next element while it runs.
  sequence.unknown = 'an iterator';
  const step = steps.next();
  sequence.unknown = undefined;
  if (!step.done) sequence.current = step.value;
  return !step.done;
}
