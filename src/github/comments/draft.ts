// Turns findings into one review: which get a comment, which share one, and what the review's body says.
import type { Analysis, Finding } from '../../review/finding.js';
import type { PullFile } from '../api/pulls.js';
import { type Counts, topicOf } from '../history/progress.js';
import { marker } from '../marks/marker.js';
import { anchorFindings } from './anchor.js';
import { commentBody, type CommentPlan } from './comment-body.js';
import type { Links } from './links.js';
import { Patch } from './patch.js';
import { sourceOf } from './source-text.js';
import { boundedList, describeCounts, findingRow, paragraphs, plural, tally } from './wording.js';

export interface InlineComment {
  readonly path: string;
  readonly startLine: number;
  readonly line: number;
  readonly body: string;
  /** The findings that it explains in full. */
  readonly findings: readonly Finding[];
}

export interface Draft {
  /** Every finding that the review's marker names. */
  readonly findings: readonly Finding[];
  readonly comments: readonly InlineComment[];
  body(comments: readonly InlineComment[]): string;
}

export interface DraftInput {
  /** The most serious first. */
  readonly findings: readonly Finding[];
  readonly analysis: Analysis;
  readonly files: readonly PullFile[];
  readonly counts: Counts;
  readonly links: Links;
  readonly maxComments: number;
}

const mostExplainedInOne = 4;
const longestComment = 65_536;
const listBytes = 8000;

export async function draftReview(input: DraftInput): Promise<Draft> {
  const comments: InlineComment[] = [];
  for (const plan of planComments(input)) {
    const { anchor, source, explained } = plan;
    const body = await commentBody(plan, input.links);
    if (body.length > longestComment) continue;
    const lines = { startLine: source.gitLine(anchor.first), line: source.gitLine(anchor.last) };
    comments.push({ path: explained[0]!.path, ...lines, body, findings: explained });
  }
  return { findings: input.findings, comments, body: (posted) => reviewBody(input, posted) };
}

function planComments({ findings, analysis, files, maxComments }: DraftInput): CommentPlan[] {
  const priority = new Map(findings.map((finding, index) => [finding, index]));
  const anchored = files.flatMap(({ filename, patch }) => {
    const own = findings.filter((finding) => finding.path === filename);
    if (own.length === 0 || !patch) return [];
    const source = sourceOf(analysis, filename);
    const file = { source, patch: new Patch(patch), isUtf8: !analysis.notUtf8?.includes(filename) };
    return anchorFindings(own, file).map((anchor) => ({ anchor, source }));
  });
  anchored.sort((a, b) => priority.get(a.anchor.findings[0]!)! - priority.get(b.anchor.findings[0]!)!);

  const plans: CommentPlan[] = [];
  const planByTopic = new Map<string, CommentPlan>();
  for (const { anchor, source } of anchored) {
    if (plans.length === maxComments) break;
    if (anchor.findings.every((finding) => planByTopic.has(topicOf(finding)))) continue;
    const explained = onePerTopic(anchor.findings).slice(0, mostExplainedInOne);
    const plan = { anchor, source, explained, repeats: [] };
    plans.push(plan);
    for (const topic of explained.map(topicOf)) planByTopic.set(topic, planByTopic.get(topic) ?? plan);
  }
  const explained = new Set(plans.flatMap((plan) => plan.explained));
  for (const finding of findings) {
    if (!explained.has(finding)) planByTopic.get(topicOf(finding))?.repeats.push(finding);
  }
  return plans;
}

function onePerTopic(findings: readonly Finding[]): Finding[] {
  const topics = new Set<string>();
  return findings.filter((finding) => !topics.has(topicOf(finding)) && topics.add(topicOf(finding)));
}

function reviewBody({ findings, analysis, counts, links }: DraftInput, posted: readonly InlineComment[]): string {
  const topics = new Set(posted.flatMap((comment) => comment.findings).map(topicOf));
  const others = findings.filter((finding) => !topics.has(topicOf(finding)));
  const isFollowUp = counts.stillOpen + counts.fixed > 0;
  const skipped = new Set(analysis.skipped.map(({ path }) => path)).size;
  return paragraphs(
    marker('review', findings),
    `**ghostref** found ${tally(findings)} in ${isFollowUp ? 'the latest changes' : 'this change'}.`,
    isFollowUp && describeCounts(counts),
    skipped > 0 && `This is a partial review: ${plural(skipped, 'file')} could not be fully analysed.`,
    others.length > 0 && 'Without an inline comment, and annotated instead:',
    others.length > 0 && boundedList(others, listBytes, (finding) => findingRow(finding, links)),
  );
}
