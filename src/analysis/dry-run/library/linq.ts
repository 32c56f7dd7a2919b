// `System.Linq.Enumerable`. Queries are lazy, as in .NET.
import { callDelegate } from '../language/calls.js';
import { convert, defaultOf, isInstanceOf } from '../language/conversions.js';
import { enumerate } from '../language/enumeration.js';
import type { LibraryCall } from '../language/machine.js';
import { calculate } from '../language/numbers.js';
import * as v from '../language/values.js';
import { asNumber, Num, Sequence, unsure, type Value } from '../language/values.js';
import { collectionOf, elementsOf, indexOf, keyOf, modelIn, type Models, pairOf, predicateOf } from './collections.js';

type Source = Generator<Value, void>;

function selectorOf({ m, node }: LibraryCall, delegate: Value | undefined): (item: Value, index?: number) => Value {
  return (item, index = 0) =>
    delegate === undefined ? item : callDelegate(m, delegate, { args: [item, new Num(index)], node });
}

const queries: Readonly<Record<string, (source: Source, call: LibraryCall) => Source>> = {
  *Where(source, call) {
    let index = 0;
    for (const item of source) if (v.asBoolean(selectorOf(call, call.args[1])(item, index++))) yield item;
  },
  *Select(source, call) {
    let index = 0;
    for (const item of source)
      yield convert(call.m, selectorOf(call, call.args[1])(item, index++), call.typeArguments[1]!);
  },
  *SelectMany(source, call) {
    for (const item of source) yield* elementsOf(call, selectorOf(call, call.args[1])(item));
  },
  *OfType(source, { m, typeArguments }) {
    for (const item of source) if (isInstanceOf(m, item, typeArguments[0]!) ?? unsure(item)) yield item;
  },
  *Cast(source, { m, typeArguments }) {
    for (const item of source)
      yield item instanceof v.Null || isInstanceOf(m, item, typeArguments[0]!) ? item : unsure(item);
  },
  *Concat(source, call) {
    yield* source;
    yield* elementsOf(call, call.args[1]);
  },
  *Skip(source, { args }) {
    let left = asNumber(args[1]);
    for (const item of source) if (left-- <= 0) yield item;
  },
  *Take(source, { args }) {
    for (let left = asNumber(args[1]); left > 0; left--) {
      const step = source.next();
      if (step.done) return;
      yield step.value;
    }
  },
  *Distinct(source, { m, args }) {
    const seen = args.length === 1 ? new Set<string>() : unsure();
    for (const item of source) if (seen.size < seen.add(keyOf(m, item)).size) yield item;
  },
  *Reverse(source) {
    yield* [...source].reverse();
  },
  OrderBy: (source, call) => sorted(source, call, 1),
  OrderByDescending: (source, call) => sorted(source, call, -1),
};

function* sorted(source: Source, call: LibraryCall, sign: number): Source {
  const keyed = [...source].map((item) => ({ item, key: asNumber(selectorOf(call, call.args[1])(item)) }));
  yield* keyed.sort((a, b) => sign * (a.key - b.key)).map(({ item }) => item);
}

/** `First`, `Last` and their `OrDefault` forms. */
function pick(source: Source, call: LibraryCall): Value {
  const { m, node, name, args, type } = call;
  const fits = predicateOf(call, args[1]);
  for (const item of name.startsWith('Last') ? [...source].reverse() : source) if (fits(item)) return item;
  if (name.endsWith('OrDefault')) return defaultOf(m, type, { kind: 'code', node });
  return m.raise('InvalidOperationException', node, args[0], args[1] ? 'no element matches' : 'the sequence is empty');
}

function extreme(source: Source, call: LibraryCall): Value {
  const values = [...source].map((item) => selectorOf(call, call.args[1])(item));
  const sign = call.name === 'Max' ? 1 : -1;
  return (
    values.toSorted((a, b) => sign * (asNumber(b) - asNumber(a))).find((value) => value instanceof Num) ?? unsure()
  );
}

function any(source: Source, test: (item: Value) => boolean): boolean {
  for (const item of source) if (test(item)) return true;
  return false;
}

const collect = (source: Source, call: LibraryCall): Value => collectionOf(call.m, call.type, [...source]);

const results: Models<Source> = {
  ToList: collect,
  ToArray: collect,
  ToHashSet: (source, call) => (call.args.length === 1 ? collect(source, call) : undefined),
  ToDictionary: (source, call) => {
    const [key, value] = [1, 2].map((index) => selectorOf(call, call.args[index]));
    const pairs = [...source].map((item) => pairOf(call.m, key!(item), value!(item)));
    return collectionOf(call.m, call.type, pairs, call);
  },
  First: pick,
  FirstOrDefault: pick,
  Last: pick,
  LastOrDefault: pick,
  Min: extreme,
  Max: extreme,
  Any: (source, call) => any(source, predicateOf(call, call.args[1])),
  All: (source, call) => !any(source, (item) => !predicateOf(call, call.args[1])(item)),
  Count: (source, call) => new Num([...source].filter(predicateOf(call, call.args[1])).length),
  Contains: (source, { m, args }) =>
    args.length === 2 ? any(source, (item) => indexOf(m, [item], args[1]!) === 0) : undefined,
  ElementAt: (source, { args }) => [...source][asNumber(args[1])],
  Sum: (source, call) => {
    const values = [...source].map((item) => asNumber(selectorOf(call, call.args[1])(item)));
    const sum = values.reduce((total, value) => total + value, 0);
    // An integer sum that overflows throws, and a sum of real numbers depends on its precision.
    const isExact =
      values.every(Number.isInteger) && values.every((value) => Math.abs(value) * values.length < 2 ** 24);
    return isExact ? convert(call.m, new Num(sum), call.type) : undefined;
  },
};

export function callLinq(call: LibraryCall): Value | undefined {
  const { m, node, name, args } = call;
  const [first = v.VOID] = args;
  if (name === 'Empty') return new Sequence(() => [].values(), []);
  if (name === 'Range') {
    const [start, count] = args.map(asNumber) as [number, number];
    return new Sequence(function* () {
      for (let index = 0; index < (count >= 0 ? count : unsure()); index++) {
        m.spend();
        yield calculate('+', new Num(start), new Num(index));
      }
    }, []);
  }
  if (first instanceof v.Null && call.member?.kind === 'method' && call.member.isExtension)
    m.raise('ArgumentNullException', node, first);
  if (args.length > (name === 'ToDictionary' ? 3 : 2)) return undefined;
  const query = modelIn(queries, name);
  const uses = args.filter((arg) => !(arg instanceof v.Collection));
  if (query) return new Sequence(() => query(enumerate(m, first, node), call), uses);
  return modelIn(results, name)?.(enumerate(m, first, node), call);
}
