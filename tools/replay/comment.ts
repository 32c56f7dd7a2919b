// A comment as plain data, with all that a reader needs who has only this and the clone.
import type { DraftComment, InlineComment } from '../../src/github/comments/draft.js';
import { fixDiff } from '../../src/github/comments/fix-diff.js';
import type { Analysis, Finding } from '../../src/review/finding.js';
import { digest } from '../../src/review/fingerprints.js';
import type { Fate } from './fate.js';
import type { Commit } from './history.js';

export type Place = Pick<Finding, 'path' | 'line' | 'level' | 'rule' | 'kind' | 'title' | 'fingerprint' | 'cause'>;

export interface Explained extends Place, Pick<Finding, 'message' | 'evidence' | 'symbol' | 'conditions'> {
  readonly excerpt: readonly string[];
  readonly fix: { readonly safety: string; readonly description: string; readonly diff: string | undefined } | null;
}

export interface Comment extends Pick<Finding, 'path' | 'level' | 'rule' | 'title'> {
  /** It is the same in every run that makes this finding on this commit. */
  readonly id: string;
  readonly commit: string;
  readonly parent: string;
  /** Both are null in a comment on a whole file. */
  readonly startLine: number | null;
  readonly line: number | null;
  /** The Markdown that would be posted, with its suggestion. */
  readonly text: string;
  /** What it spells out. The first gives the comment its level, rule and title. */
  readonly findings: readonly Explained[];
  /** Every place of their causes. */
  readonly places: readonly Place[];
  readonly fate?: Fate;
}

const contextLines = 3;

export function toComment(draft: DraftComment & Partial<InlineComment>, commit: Commit, analysis: Analysis): Comment {
  // A build of 0.1 lists no repeats.
  const { path, startLine = null, line = null, body, findings, repeats = [] } = draft;
  const { fingerprint, level, rule, title } = findings[0]!;
  return {
    id: `${commit.sha.slice(0, 10)}-${digest(fingerprint).slice(0, 8)}`,
    commit: commit.sha,
    parent: commit.parent,
    ...{ path, startLine, line, level, rule, title },
    text: body.replace(/^(<!-- ghostref:.*\n)+\n/, ''),
    findings: findings.map((finding) => explain(finding, analysis)),
    places: [...findings, ...repeats].map(placeOf),
  };
}

/** A build of 0.2 or older names no kind. */
export function placeOf({ path, line, level, rule, kind = '', title, fingerprint, cause }: Finding): Place {
  return { path, line, level, rule, kind, title, fingerprint, cause };
}

export function explain(finding: Finding, analysis: Analysis): Explained {
  const { message, symbol, evidence, conditions, fix } = finding;
  return {
    ...placeOf(finding),
    ...{ message, symbol, evidence },
    ...(conditions && { conditions }),
    excerpt: excerptOf(analysis.sources[finding.path], finding),
    fix: fix && { safety: fix.safety, description: fix.description, diff: fixDiff(finding, analysis) },
  };
}

function excerptOf(source: string | undefined, { line }: Finding): string[] {
  const first = Math.max(1, line - contextLines);
  const lines = source?.split(/\r\n?|\n/).slice(first - 1, line + contextLines) ?? [];
  return lines.map((text, index) => `${first + index === line ? '>' : ' '} ${first + index} ${text.slice(0, 300)}`);
}
