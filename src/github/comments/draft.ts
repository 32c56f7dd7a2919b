// Turns findings into one review: its comments, and what its body says.
import type { Finding } from '../../review/finding.js';
import type { Counts } from '../history/assessment.js';
import { ignoreCommand } from '../marks/command.js';
import { longestBody, marker } from '../marks/marker.js';
import { commentBody } from './comment-body.js';
import type { Links } from './links.js';
import { planComments, type PlanInput } from './plan.js';
import { sourceOf } from './source-text.js';
import { boundedList, describeCounts, findingRow, paragraphs, skippedTally, tally } from './wording.js';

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
  readonly comments: readonly InlineComment[];
  readonly fileComments: readonly DraftComment[];
  /** Undefined if, with these comments, the review has nothing to say. */
  body(posted: readonly DraftComment[]): string | undefined;
}

export interface DraftInput extends PlanInput {
  /** Those of the findings that an earlier review has listed. They are named again only if they get a comment. */
  readonly listed?: ReadonlySet<Finding>;
  readonly counts: Counts;
  readonly links: Links;
}

const listBytes = 8000;

export async function draftReview(input: DraftInput): Promise<Draft> {
  const comments: InlineComment[] = [];
  const fileComments: DraftComment[] = [];
  for (const plan of planComments(input)) {
    const { path, anchor, explained, repeats } = plan;
    const body = await commentBody(plan, input.analysis, input.links);
    if (body.length > longestBody) continue;
    const comment = { path, body, findings: explained, repeats };
    const source = sourceOf(input.analysis, path);
    if (anchor)
      comments.push({ ...comment, startLine: source.gitLine(anchor.first), line: source.gitLine(anchor.last) });
    else fileComments.push(comment);
  }
  return { comments, fileComments, body: (posted) => reviewBody(input, posted) };
}

/** The findings whose cause has none of the comments. */
export function uncommented(findings: readonly Finding[], comments: readonly DraftComment[]): Finding[] {
  const causes = new Set(comments.flatMap((comment) => comment.findings).map(({ cause }) => cause));
  return findings.filter(({ cause }) => !causes.has(cause));
}

function reviewBody(input: DraftInput, posted: readonly DraftComment[]): string | undefined {
  const { listed, analysis, counts, links } = input;
  const others = uncommented(input.findings, posted);
  const stillListed = new Set(others.filter((finding) => listed?.has(finding)));
  const findings = input.findings.filter((finding) => !stillListed.has(finding));
  if (findings.length === 0) return undefined;
  const unposted = others.filter((finding) => !stillListed.has(finding));
  const isFollowUp = counts.stillOpen + counts.fixed > 0;
  return paragraphs(
    marker('review', findings),
    findings.every((finding) => listed?.has(finding))
      ? `**ghostref** now has room to comment on ${tally(findings)} that it had only listed.`
      : `**ghostref** found ${tally(findings)} in ${isFollowUp ? 'the latest changes' : 'this change'}.`,
    isFollowUp && describeCounts(counts),
    analysis.skipped.length > 0 &&
      `This is a partial review: ${skippedTally(analysis.skipped)} could not be fully analysed.`,
    unposted.length > 0 &&
      `Without a comment, and annotated instead. To dismiss one, comment \`${ignoreCommand('ID')}\`.`,
    unposted.length > 0 && boundedList(unposted, listBytes, (finding) => findingRow(finding, links, true)),
  );
}
