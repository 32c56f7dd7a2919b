// A change that only adds a place behind a cause which the base already has introduces nothing.
import { textOf } from '../syntax/expressions.js';
import { wordsIn } from './anchors.js';
import { causePlaceOf, type Hit } from './hit.js';
import type { Comparison } from './introduced.js';
import { levelRank } from './levels.js';
import type { Scope } from './scope.js';

/** Only a cause that a rule states counts: without one, each place is a hazard of its own. */
export function withoutOldCauses(hits: readonly Hit[], comparison: Comparison, scope: Scope): Hit[] {
  const verdicts = new Map<string, boolean>();
  return comparison.head.without(hits, 'old-cause', (hit) => {
    if (!hit.report.cause || hit.report.cause.isMendedAtEachPlace) return false;
    const [shown] = comparison.head.confirmed([hit]);
    if (!shown) return true;
    const key = [hit.rule.id, shown.level, hit.report.cause.key, hit.report.cause.part].join('\0');
    if (!verdicts.has(key)) verdicts.set(key, isOld(shown, comparison, scope) || hasMoved(shown, comparison));
    return verdicts.get(key)!;
  });
}

/** An old place counts only if it would be shown, and at this level or above. */
function isOld(hit: Hit, comparison: Comparison, scope: Scope): boolean {
  const { base, head } = comparison;
  const { key, part } = hit.report.cause!;
  const causePath = causePlaceOf(hit)?.path;
  const isDeleted = (path: string): boolean => !head.model.snapshot.entry(path) && !!base.model.snapshot.entry(path);
  if (causePath !== undefined && isDeleted(causePath)) return false;

  const hasIt = (found: readonly Hit[]): boolean =>
    found
      .filter(({ report }) => report.cause?.key === key && report.cause.part === part)
      .some((old) => base.confirmed([old]).some(({ level }) => levelRank(level) >= levelRank(hit.level)));
  const isIn = (paths: readonly string[]): boolean =>
    hit.node
      ? scope.scriptsAmong(paths).some((path) => hasIt(comparison.baseHits(path, [hit])))
      : hasIt(
          base.assets(
            hit.rule,
            paths.filter((path) => scope.covers(path)),
          ),
        );

  const near = [...new Set([hit.path, causePath ?? hit.path])].flatMap((path) => comparison.basePathOf(path) ?? []);
  if (isIn(near.filter((path) => base.model.snapshot.entry(path)))) return true;
  // A key that holds the file's path names something that no other file has.
  return !key.includes(hit.path) && isIn(filesNaming(hit, comparison).filter((path) => !near.includes(path)));
}

/** A cause that is named after its method gets another key when the code moves: the file loses one that said the same. */
function hasMoved(hit: Hit, comparison: Comparison): boolean {
  const basePath = hit.node && hit.report.cause!.isNamedByPlace ? comparison.basePathOf(hit.path) : undefined;
  if (basePath === undefined) return false;
  const alike = comparison.baseHits(basePath, [hit]).filter(({ report }) => report.title === hit.report.title);
  if (alike.length === 0) return false;
  const kept = new Set(comparison.head.script(hit.path, [hit.rule]).map(({ report }) => report.cause?.key));
  return alike.some(({ report, level }) => !kept.has(report.cause?.key) && levelRank(level) >= levelRank(hit.level));
}

/** The base's files that name the cause with the words that this place names it with. */
function filesNaming({ rule, report: { at, cause } }: Hit, { base, head }: Comparison): readonly string[] {
  const named = wordsIn(cause!.key.slice(cause!.key.indexOf(':') + 1));
  if ('kind' in at) {
    const words = [textOf(at), at.file.text]
      .map((text) => new Set(wordsIn(text)))
      .map((present) => named.filter((word) => present.has(word)))
      .find((found) => found.length > 0);
    return words ? base.model.pathsMentioning(...words) : [];
  }
  const own = head.model.snapshot.read(at.path);
  const words = named.filter((word) => holds(own, word));
  if (words.length === 0) return [];
  const { snapshot } = base.model;
  const assets = snapshot.list(...(rule.assets?.suffixes ?? [])).map(({ path }) => path);
  return Array.from(snapshot.readMany(assets), ([path, bytes]) =>
    words.every((word) => holds(bytes, word)) ? path : [],
  ).flat();
}

function holds(bytes: Uint8Array | undefined, word: string): boolean {
  return bytes !== undefined && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(word);
}
