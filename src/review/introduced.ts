import type { Rule } from '../rules/rule.js';
import { groupBy } from '../source/group.js';
import type { FileChange, Snapshot } from '../source/snapshot.js';
import { decode } from '../syntax/decode.js';
import { ownTokens, wordsIn } from './anchors.js';
import type { Hit } from './hit.js';
import { Matcher } from './matching.js';
import type { Runner } from './runner.js';

/** The two sides of a review. */
export class Comparison {
  private readonly basePaths: ReadonlyMap<string | undefined, string | undefined>;
  private readonly headPaths: ReadonlyMap<string | undefined, string | undefined>;
  private readonly knownBaseHits = new Map<string, Map<Rule, Hit[]>>();

  constructor(
    readonly base: Runner,
    readonly head: Runner,
    readonly changes: readonly FileChange[],
  ) {
    this.basePaths = new Map(changes.map(({ basePath, headPath }) => [headPath, basePath]));
    this.headPaths = new Map(changes.map(({ basePath, headPath }) => [basePath, headPath]));
  }

  isChanged(headPath: string): boolean {
    return this.basePaths.has(headPath);
  }

  basePathOf(headPath: string): string | undefined {
    return this.isChanged(headPath) ? this.basePaths.get(headPath) : headPath;
  }

  headPathOf(basePath: string): string | undefined {
    return this.headPaths.has(basePath) ? this.headPaths.get(basePath) : basePath;
  }

  /** They are asked for one by one, and a snapshot keeps what it has read in a batch. */
  prefetchOldVersions(headPaths: readonly string[]): void {
    Array.from(
      this.base.model.snapshot.readMany(headPaths.flatMap((path) => this.basePathOf(path) ?? [])),
      ([path]) => path,
    );
  }

  /** The hits that the base does not account for. It is analysed only where, and with the rules that, it could. */
  introducedAmong(hits: readonly Hit[]): Hit[] {
    if (hits.length === 0) return [];
    const matcher = new Matcher(hits, {
      headPathOf: (path) => this.headPathOf(path),
      counterpart: ({ path }, side) => {
        const other = side === 'head' ? this.basePathOf(path) : this.headPathOf(path);
        return other === undefined ? undefined : (side === 'head' ? this.base : this.head).model.file(other);
      },
    });
    const inScripts = groupBy(
      hits.filter(({ node }) => node),
      ({ path }) => path,
    );
    const old = [...inScripts].flatMap(([path, group]) => this.analyseOldVersion(path, group));
    matcher.match([...old, ...this.oldAssetHits(hits)]);
    const seen = new Set(old);
    const origins = this.possibleOrigins(matcher.unmatched).flatMap(([path, group]) => this.baseHits(path, group));
    matcher.match(origins.filter((hit) => !seen.has(hit)));
    // Where the old version could not be analysed, nothing is proven new.
    return matcher.introduced.filter(({ rule, path }) => !this.base.hasFailed(rule, this.basePathOf(path) ?? ''));
  }

  /** What the rules behind `hits` find in the base's version of a head file. */
  analyseOldVersion(headPath: string, hits: readonly Hit[]): Hit[] {
    const basePath = this.basePathOf(headPath);
    return basePath === undefined ? [] : this.baseHits(basePath, hits);
  }

  /** What the rules behind the hits find in a script of the base. */
  baseHits(path: string, about: readonly Hit[]): Hit[] {
    const known = this.knownBaseHits.get(path) ?? new Map<Rule, Hit[]>();
    this.knownBaseHits.set(path, known);
    const rules = [...new Set(about.map(({ rule }) => rule))];
    const fresh = rules.filter((rule) => !known.has(rule));
    const found = fresh.length === 0 ? [] : this.base.script(path, fresh);
    for (const rule of fresh)
      known.set(
        rule,
        found.filter((hit) => hit.rule === rule),
      );
    return rules.flatMap((rule) => known.get(rule)!);
  }

  private oldAssetHits(hits: readonly Hit[]): Hit[] {
    const byRule = groupBy(
      hits.filter(({ node }) => !node),
      ({ rule }) => rule,
    );
    return [...byRule].flatMap(([rule, group]) => {
      const paths = new Set(group.flatMap(({ path }) => this.basePathOf(path) ?? []));
      return this.base.assets(rule, [...paths]);
    });
  }

  /** The base files that lost lines holding every word of a hit's code, each with those hits. */
  private possibleOrigins(hits: readonly Hit[]): [path: string, hits: Hit[]][] {
    const sought = hits.flatMap((hit) => (hit.node ? { hit, words: wordsIn(ownTokens(hit.node).join(' ')) } : []));
    if (sought.length === 0) return [];
    const scripts = this.changes.flatMap(({ basePath }) => (basePath?.endsWith('.cs') ? basePath : []));
    return Array.from(this.base.model.snapshot.readMany(scripts), ([path, bytes]) => {
      const lost = lostWords(linesIn(bytes), linesAt(this.head.model.snapshot, this.headPathOf(path)));
      const found = sought.filter(({ words }) => words.every((word) => lost.has(word)));
      return [path, found.map(({ hit }) => hit)];
    });
  }
}

function linesIn(bytes: Uint8Array | undefined): string[] {
  return bytes
    ? decode(bytes)
        .text.split(/[\r\n]+/)
        .map((line) => line.trim())
    : [];
}

function linesAt(snapshot: Snapshot, path: string | undefined): string[] {
  return linesIn(path === undefined ? undefined : snapshot.read(path));
}

function lostWords(before: readonly string[], after: readonly string[]): Set<string> {
  const kept = groupBy(after, (line) => line);
  return new Set(before.filter((line) => kept.get(line)?.pop() === undefined).flatMap(wordsIn));
}
