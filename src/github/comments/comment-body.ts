import { escape, fence, link } from '../../report/markdown.js';
import type { Analysis, Finding } from '../../review/finding.js';
import { findRule } from '../../rules/registry.js';
import { byPath } from '../../source/paths.js';
import { fileId, levelsWord, marker } from '../marks/marker.js';
import { fixDiff } from './fix-diff.js';
import type { Links } from './links.js';
import type { CommentPlan } from './plan.js';
import { silencingAdvice } from './silencing.js';
import { boundedList, clip, folded, paragraphs, plural } from './wording.js';

const evidenceBytes = 3000;
const placesBytes = 2500;
const longestDiff = 3000;
const mostFilesNamed = 200;
const mostRepeatLinks = 10;

export async function commentBody(plan: CommentPlan, analysis: Analysis, links: Links): Promise<string> {
  const { anchor, explained, repeats } = plan;
  const onePerRule = explained.filter(
    (finding, index) => explained.findIndex(({ rule }) => rule === finding.rule) === index,
  );
  const evidence = new Set(
    explained.flatMap((finding) => finding.evidence).map((each) => `${links.place(each)} ${escape(each.note)}`),
  );
  const paths = new Set([...explained, ...repeats].map(({ path }) => path).filter((path) => path !== plan.path));
  const files = [...paths].slice(0, mostFilesNamed).map(fileId);
  return paragraphs(
    marker('comment', explained, repeats, {
      causes: explained.map(({ cause }) => cause),
      files,
      levels: [levelsWord(explained, repeats)],
    }),
    ...explained.map((finding) => describe(finding, plan, analysis, links)),
    anchor?.suggestion && fence(anchor.suggestion.text, 'suggestion'),
    ...new Set(anchor?.suggestion?.fixes.map(caution)),
    evidence.size > 0 && `Evidence:\n${boundedList([...evidence], evidenceBytes, (row) => row)}`,
    ...explained.map((finding) => describeRepeats(finding, plan, links)),
    ...(await Promise.all(onePerRule.map((finding) => guidance(finding, links)))),
  );
}

function describe(finding: Finding, { path, anchor }: CommentPlan, analysis: Analysis, links: Links): string {
  const isElsewhere = !anchor || finding.path !== path || finding.endLine < anchor.first || finding.line > anchor.last;
  const heading = [`**${escape(finding.title)}**`, finding.level, `\`${finding.rule}\``];
  if (isElsewhere) heading.push(links.place(finding));
  const isSuggested = anchor?.suggestion?.fixes.includes(finding);
  return paragraphs(
    heading.join(' · '),
    escape(clip(finding.message, 2000)),
    !isSuggested && fixAsDiff(finding, analysis),
  );
}

function caution({ fix }: Finding): string | undefined {
  return fix?.safety === 'review' ? `Check this change before you apply it: ${sentence(fix.description)}` : undefined;
}

/** For a fix that GitHub could not apply correctly as a suggestion. */
function fixAsDiff(finding: Finding, analysis: Analysis): string | undefined {
  const { fix } = finding;
  const diff = fixDiff(finding, analysis);
  if (!fix || diff === undefined) return undefined;
  const command = `ghostref review ${fix.safety === 'safe' ? '--fix' : '--fix-all'}`;
  return paragraphs(
    `Fix: ${sentence(fix.description)} It cannot be a one-click suggestion here; \`${command}\` applies it.`,
    diff.length <= longestDiff && fence(diff, 'diff'),
  );
}

function sentence(text: string): string {
  return escape(`${text.replace(/\.$/, '')}.`);
}

function describeRepeats(
  first: Finding,
  { path, anchor, explained, repeats }: CommentPlan,
  links: Links,
): string | undefined {
  const placeOf = (finding: Finding): string => `${finding.line} ${finding.path}`;
  const elsewhere = repeats.filter(
    (finding) =>
      finding.cause === first.cause && !anchor?.findings.includes(finding) && placeOf(finding) !== placeOf(first),
  );
  const lines = [...new Map(elsewhere.map((finding) => [placeOf(finding), finding])).values()].sort(
    (a, b) => byPath(a, b) || a.line - b.line,
  );
  if (lines.length === 0) return undefined;
  const label = explained.length > 1 ? `${escape(first.title)}. ` : '';
  if (lines.some((finding) => finding.path !== path || finding.title !== first.title)) {
    const rows = boundedList(lines, placesBytes, (finding) => `${links.place(finding)} ${escape(finding.title)}`);
    return `${label}The same cause in ${plural(lines.length, 'more place')}:\n${rows}`;
  }
  const listed = lines.slice(0, mostRepeatLinks).map((finding) => links.line(finding));
  const more = lines.length > listed.length ? ` and ${lines.length - listed.length} more` : '';
  return `${label}The same on ${lines.length === 1 ? 'line' : 'lines'} ${listed.join(', ')}${more}.`;
}

async function guidance(finding: Finding, links: Links): Promise<string> {
  const rule = await findRule(finding.rule);
  const url = links.guidanceUrl(finding);
  const title = rule?.guidance.links.find((each) => each.url === url)?.title ?? finding.rule;
  const explanation = rule && unwrap(paragraphs(rule.guidance.why.trim(), rule.guidance.silence.trim()));
  return paragraphs(
    `Guidance: ${link(title, url)}`,
    folded('Why this happens, and how to silence it', paragraphs(explanation, silencingAdvice(finding, links))),
  );
}

/** In a comment, GitHub shows each line break of a paragraph. Lists, tables and code keep theirs. */
function unwrap(markdown: string): string {
  return markdown.replace(/^```[^]*?^```|(?<=[^\n])\n *(?=[^\s|])(?![-*] |\d+\. |```)/gm, (match) =>
    match.startsWith('```') ? match : ' ',
  );
}
