// Pairs the head's findings with the base's, so that only what is left over counts as new.
import { groupBy } from '../source/group.js';
import { tokensOf } from '../syntax/tokens.js';
import type { Node, SourceFile } from '../syntax/tree.js';
import { walk } from '../syntax/walk.js';
import { enclosingMember, enclosingStatement, neighboursOf, ownerName, ownTokens } from './anchors.js';
import type { Hit } from './hit.js';
import { levelRank } from './levels.js';

/** What is known of a hit that can survive a change. */
interface Traits {
  readonly hit: Hit;
  /** The path in the head, also for a hit in the base. */
  readonly file: string;
  readonly owner: string;
  readonly code: string;
  readonly statement: string;
  readonly before: string;
  readonly after: string;
  /** The statement without the names that may have been renamed. */
  shape(): string;
  /** The same of the hit's own code. Undefined where that is a mere name, which proves no move. */
  ownShape(): string | undefined;
}

type Likeness = (traits: Traits) => readonly string[] | undefined;

/** From the surest to the loosest. Neighbours come first, to tell which of two equal statements is the old one. */
const inPlace: readonly Likeness[] = [
  ({ file, owner, code, statement, before, after }) => [file, owner, code, statement, before, after],
  ({ file, owner, code, statement, before }) => [file, owner, code, statement, before],
  ({ file, owner, code, statement, after }) => [file, owner, code, statement, after],
  ({ file, owner, code, statement }) => [file, owner, code, statement],
  ({ file, owner, code }) => [file, owner, code],
  ({ file, code, statement }) => [file, code, statement],
  ({ file, owner, shape }) => [file, owner, shape()],
  // The statement was edited, and has the same hazard on the same thing.
  ({ file, owner, hit }) => (hit.node ? [file, owner, hit.report.symbol] : undefined),
  ({ file, shape }) => [file, shape()],
];

const moved: readonly Likeness[] = [
  ({ code, statement, hit }) => (hit.node ? [code, statement] : [hit.fingerprint]),
  // The code around it was respelt on the way.
  ({ code, ownShape }) => (ownShape() === undefined ? undefined : [code]),
  ({ file, ownShape }) => (ownShape() === undefined ? undefined : [file, ownShape()!]),
];

export interface Versions {
  /** The head's path for a path of the base. */
  headPathOf(basePath: string): string | undefined;
  /** The same file in the other snapshot. */
  counterpart(file: SourceFile, side: 'head' | 'base'): SourceFile | undefined;
}

export class Matcher {
  private readonly risen: Hit[] = [];
  private readonly words = new WeakMap<SourceFile, ReadonlySet<string>>();
  private heads: Traits[];
  private bases: Traits[] = [];

  constructor(
    headHits: readonly Hit[],
    private readonly versions: Versions,
  ) {
    this.heads = headHits.map((hit) => this.traitsOf(hit, 'head'));
  }

  get unmatched(): Hit[] {
    return this.heads.map(({ hit }) => hit);
  }

  /** Those that the base lacks, or has at a lower level. */
  get introduced(): Hit[] {
    return [...this.unmatched, ...this.risen];
  }

  /** Each of the base's hits accounts for one of the head's, so a copy of an old hazard is new. */
  match(baseHits: readonly Hit[]): void {
    this.bases = this.bases.concat(baseHits.map((hit) => this.traitsOf(hit, 'base')));
    for (const likeness of [...inPlace, ...moved]) this.pairBy(likeness);
  }

  private pairBy(likeness: Likeness): void {
    if (this.heads.length === 0 || this.bases.length === 0) return;
    const keyOf = (traits: Traits): string | undefined => likeness(traits)?.concat(traits.hit.rule.id).join('\0');
    const waiting = groupBy(this.bases, keyOf);
    this.heads = this.heads.filter((head) => {
      const key = keyOf(head);
      const candidates = key === undefined ? undefined : waiting.get(key);
      if (!candidates?.length) return true;
      const sameLevel = candidates.findIndex(({ hit }) => hit.level === head.hit.level);
      const [base] = candidates.splice(Math.max(0, sameLevel), 1);
      if (levelRank(head.hit.level) > levelRank(base!.hit.level)) this.risen.push(head.hit);
      return false;
    });
    this.bases = [...waiting.values()].flat();
  }

  private traitsOf(hit: Hit, side: 'head' | 'base'): Traits {
    const file = side === 'head' ? hit.path : (this.versions.headPathOf(hit.path) ?? hit.path);
    const { at, symbol } = hit.report;
    if (!('kind' in at)) {
      const code = `${at.key} ${symbol}`;
      return {
        hit,
        file,
        owner: '',
        code,
        statement: '',
        before: '',
        after: '',
        shape: () => code,
        ownShape: () => undefined,
      };
    }
    const spell = (node: Node | undefined): string => (node ? ownTokens(node).join(' ') : '');
    const statement = enclosingStatement(at);
    const [before, after] = neighboursOf(statement);
    const code = spell(at);
    let shape: string | undefined;
    let ownShape: string | undefined;
    return {
      hit,
      file,
      owner: ownerName(at),
      code,
      statement: spell(statement),
      before: spell(before),
      after: spell(after),
      shape: () => (shape ??= this.shapeOf(statement, side)),
      ownShape: () => (code.includes(' ') ? (ownShape ??= this.shapeOf(at, side)) : undefined),
    };
  }

  /** A name may have been renamed if it is a local's, or if the file's other version does not hold it. */
  private shapeOf(statement: Node, side: 'head' | 'base'): string {
    const other = this.versions.counterpart(statement.file, side);
    const shared = other && this.wordsOf(other);
    const locals = localNames(statement);
    const isRenamable = (token: string): boolean =>
      /^[\p{L}_]/u.test(token) && (locals.has(token) || shared?.has(token) === false);
    return ownTokens(statement)
      .map((token) => (isRenamable(token) ? '$' : token))
      .join(' ');
  }

  private wordsOf(file: SourceFile): ReadonlySet<string> {
    if (!this.words.has(file)) this.words.set(file, new Set(tokensOf(file.text)));
    return this.words.get(file)!;
  }
}

function localNames(node: Node): Set<string> {
  const names = new Set<string>();
  walk(enclosingMember(node) ?? node, (inner) => {
    const isLocal = inner.kind === 'parameter' || (inner.kind === 'variable' && inner.parent?.kind !== 'field');
    if (isLocal) names.add(inner.name);
  });
  return names;
}
