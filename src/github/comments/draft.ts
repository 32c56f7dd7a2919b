// Turns findings into one review: its comments, and what its body says.
import type { Finding } from '../../review/finding.js';
import type { Counts } from '../history/progress.js';
import { marker } from '../marks/marker.js';
import { commentBody } from './comment-body.js';
import type { Links } from './links.js';
import { planComments, type PlanInput } from './plan.js';
import { sourceOf } from './source-text.js';
import { boundedList, describeCounts, findingRow, paragraphs, plural, tally } from './wording.js';

export interface DraftComment {
  readonly path: string;
  readonly body: string;
  /** The findings that it explains in full. */
  readonly findings: readonly Finding[];
  /** The other places of their causes. */
  readonly repeats: readonly Finding[];
}

export interface InlineComment extends DraftComment {
  readonly startLine: number;
  readonly line: number;
}

export interface Draft {
  /** Every finding that the review's marker names. */
  readonly findings: readonly Finding[];
  readonly comments: readonly InlineComment[];
  readonly fileComments: readonly DraftComment[];
  body(posted: readonly DraftComment[]): string;
}

export interface DraftInput extends PlanInput {
  readonly counts: Counts;
  readonly links: Links;
}

const longestComment = 65_536;
const listBytes = 8000;

export async function draftReview(input: DraftInput): Promise<Draft> {
  const comments: InlineComment[] = [];
  const fileComments: DraftComment[] = [];
  for (const plan of planComments(input)) {
    const { path, anchor, explained, repeats } = plan;
    const body = await commentBody(plan, input.analysis, input.links);
    if (body.length > longestComment) continue;
    const comment = { path, body, findings: explained, repeats };
    const source = sourceOf(input.analysis, path);
    if (anchor)
      comments.push({ ...comment, startLine: source.gitLine(anchor.first), line: source.gitLine(anchor.last) });
    else fileComments.push(comment);
  }
  return { findings: input.findings, comments, fileComments, body: (posted) => reviewBody(input, posted) };
}

/** The findings whose cause has none of the comments. */
export function uncommented(findings: readonly Finding[], comments: readonly DraftComment[]): Finding[] {
  const causes = new Set(comments.flatMap((comment) => comment.findings).map(({ cause }) => cause));
  return findings.filter(({ cause }) => !causes.has(cause));
}

function reviewBody({ findings, analysis, counts, links }: DraftInput, posted: readonly DraftComment[]): string {
  const others = uncommented(findings, posted);
  const isFollowUp = counts.stillOpen + counts.fixed > 0;
  const skipped = new Set(analysis.skipped.map(({ path }) => path)).size;
  return paragraphs(
    marker('review', findings),
    `**ghostref** found ${tally(findings)} in ${isFollowUp ? 'the latest changes' : 'this change'}.`,
    isFollowUp && describeCounts(counts),
    skipped > 0 && `This is a partial review: ${plural(skipped, 'file')} could not be fully analysed.`,
    others.length > 0 && 'Without a comment, and annotated instead:',
    others.length > 0 && boundedList(others, listBytes, (finding) => findingRow(finding, links)),
  );
}
