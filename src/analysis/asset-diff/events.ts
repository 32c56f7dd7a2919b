// Compares the calls of two versions of a `UnityEvent`.
import { groupBy } from '../../source/group.js';
import { likenessOf, linksIn, type Versions } from './likeness.js';
import { at, partsOf, textAt, type Value } from './values.js';
import { callsOf, clip, type Setting } from './words.js';

const longestCalls = 200;

/** Undefined if it still calls the same. Of many calls, only those that differ are named. */
export function eventChange(
  versions: Versions,
  old: Value | undefined,
  fresh: Value | undefined,
  field: Pick<Setting, 'className' | 'key'>,
): { before: string; after: string; note: string | undefined } | undefined {
  const calls = (inFull: boolean): [string[], string[]] => [
    callsOf(old, { ...field, graph: versions.base, inFull }),
    callsOf(fresh, { ...field, graph: versions.head, inFull }),
  ];
  let [olds, news] = calls(false);
  if (olds.join() === news.join()) {
    // A target that was only renamed or moved is the same target.
    if (likenessOf(versions, linksIn(old), linksIn(fresh)) === 'same' && modesOf(old) === modesOf(fresh))
      return undefined;
    [olds, news] = calls(true);
  }
  const [gone, added] = [without(olds, news), without(news, olds)];
  const isPartly = olds.length + news.length > 3 && gone.length + added.length > 0;
  const listed = (list: readonly string[]): string => clip(list.join(', ') || 'none', longestCalls);
  const [before, after] = [listed(isPartly ? gone : olds), listed(isPartly ? added : news)];
  const kept = olds.length - gone.length;
  const note =
    before === after ? 'another target of the same name' : isPartly && kept > 0 ? `${kept} more as before` : undefined;
  return { before, after, note };
}

function modesOf(event: Value | undefined): string {
  const calls = at(event, 'm_PersistentCalls', 'm_Calls');
  return (calls ? partsOf(calls) : []).map((call) => textAt(call, 'm_Mode')).join();
}

function without(all: readonly string[], some: readonly string[]): string[] {
  const left = groupBy(some, (text) => text);
  return all.filter((text) => left.get(text)?.pop() === undefined);
}
