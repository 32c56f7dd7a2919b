// Whether two versions of a value are the same, given that objects can have new ids.
import type { SceneGraph, SceneNode } from '../../assets/scene-graph/index.js';
import { isBookkeeping } from './engine.js';
import { pathWithGuid } from './names.js';
import { isBlank, type Link, type List, partsOf, type Value } from './values.js';

export interface Versions {
  readonly base: SceneGraph;
  readonly head: SceneGraph;
  /** What an object of the base is in the head. */
  readonly counterpartOf: (node: SceneNode) => SceneNode | undefined;
  readonly haveSameObjects: boolean;
  readonly inFull: boolean;
}

type Likeness = 'same' | 'rounding' | 'different';

export function likenessOf(versions: Versions, old: Value | undefined, fresh: Value | undefined): Likeness {
  if (!old || !fresh) return old === fresh ? 'same' : 'different';
  if (old.kind === 'text' && fresh.kind === 'text') return likenessOfTexts(old.text, fresh.text);
  if (old.kind === 'link' && fresh.kind === 'link') return isSameTarget(versions, old, fresh) ? 'same' : 'different';
  let pairs: (readonly [Value | undefined, Value | undefined])[];
  if (old.kind === 'list' && fresh.kind === 'list' && old.items.length === fresh.items.length) {
    pairs = Array.from(old.items, (item, index) => [item, fresh.items[index]]);
  } else if (old.kind === 'fields' && fresh.kind === 'fields') {
    const keys = [...new Set([...old.fields.keys(), ...fresh.fields.keys()])].filter((key) => !isBookkeeping(key));
    pairs = keys.map((key) => [old.fields.get(key), fresh.fields.get(key)]);
  } else {
    return 'different';
  }
  let worst: Likeness = 'same';
  for (const [one, other] of pairs) {
    const likeness = likenessOf(versions, one, other);
    if (likeness === 'different') return likeness;
    if (likeness === 'rounding') worst = likeness;
  }
  return worst;
}

function isSameTarget(versions: Versions, old: Link, fresh: Link): boolean {
  const [was, is] = [old.reference, fresh.reference];
  if (was.id === 0n || is.id === 0n) return was.id === is.id;
  if (was.guid && is.guid && was.guid !== is.guid) {
    // The file has a new guid, and the reference follows it.
    const path = was.id === is.id && pathWithGuid(old.graph, was.guid);
    return !!path && path === pathWithGuid(fresh.graph, is.guid);
  }
  if (was.guid || is.guid) return was.guid === is.guid && was.id === is.id;
  const [before, after] = [nodeOf(old), nodeOf(fresh)];
  if (!before || !after) return was.id === is.id;
  return before === after.source || (before.graph === versions.base && versions.counterpartOf(before) === after);
}

/** Children that come and go are listed where they are, and they shift the numbers of their siblings. */
export function isReordered(versions: Versions, old: Value, fresh: Value): boolean {
  if (old.kind === 'text' && fresh.kind === 'text') {
    return versions.haveSameObjects && old.text !== fresh.text && ![old.text, fresh.text].includes('-1');
  }
  const nodesIn = (list: Value): SceneNode[] =>
    linksIn(list).items.flatMap((item) => (item?.kind === 'link' && nodeOf(item)) || []);
  const [olds, news] = [
    nodesIn(old).flatMap((node) => versions.counterpartOf(node)?.id ?? []),
    nodesIn(fresh).map(({ id }) => id),
  ];
  const [oldSet, newSet] = [new Set(olds), new Set(news)];
  return olds.filter((id) => newSet.has(id)).join() !== news.filter((id) => oldSet.has(id)).join();
}

function nodeOf({ reference }: Link): SceneNode | undefined {
  const target = reference.guid ? undefined : reference.resolve();
  return target?.kind === 'node' ? target.node : undefined;
}

/** A float has seven digits, and the editor often changes the last. */
function likenessOfTexts(old: string, fresh: string): Likeness {
  if (old === fresh) return 'same';
  const [one, other] = [old, fresh].map((text) =>
    /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN,
  ) as [number, number];
  if (!/[.e]|-0/i.test(old + fresh)) return 'different';
  return Math.abs(one - other) <= 1e-6 * Math.max(0.5, Math.abs(one), Math.abs(other)) ? 'rounding' : 'different';
}

export function linksIn(value: Value | undefined): List {
  const within = (part: Value | undefined): Value[] =>
    part?.kind === 'link' ? [part] : part ? partsOf(part).flatMap(within) : [];
  return { kind: 'list', line: 0, items: within(value).filter((link) => !isBlank(link)) };
}
