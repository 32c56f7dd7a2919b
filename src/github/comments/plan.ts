// Gives each cause one comment, and puts it on what the change did.
import type { Analysis, Finding, Place } from '../../review/finding.js';
import { levelRank } from '../../review/levels.js';
import { groupBy } from '../../source/group.js';
import type { PullFile } from '../api/pulls.js';
import { type Anchor, anchorFindings } from './anchor.js';
import { Patch } from './patch.js';
import { sourceOf } from './source-text.js';

export interface CommentPlan {
  readonly path: string;
  /** Undefined for a comment on the whole file. */
  readonly anchor: Anchor | undefined;
  /** The findings that are spelled out, one for each cause. */
  readonly explained: Finding[];
  /** The other places of those causes. */
  readonly repeats: Finding[];
}

export interface PlanInput {
  /** The most serious first. */
  readonly findings: readonly Finding[];
  readonly analysis: Analysis;
  /** The change's files, of which only those in `citedPaths` are needed. */
  readonly files: readonly PullFile[];
  readonly maxComments: number;
}

/** Where a comment on a finding can stand, from the best place to the worst. */
const preference = [
  'changed finding',
  'changed cause',
  'finding',
  'cause',
  'changed evidence',
  'evidence',
  'file of cause',
  'file of finding',
  'file of evidence',
] as const;

interface Spot extends Pick<CommentPlan, 'path' | 'anchor'> {
  readonly finding: Finding;
  readonly kind: (typeof preference)[number];
}

const mostExplainedInOne = 4;

/** The files in which comments on these findings could stand. */
export function citedPaths(findings: readonly Finding[]): string[] {
  const places = findings.flatMap((finding) => [finding, finding.causeAt ?? finding, ...finding.evidence]);
  const metas = findings.flatMap(({ causeAt }) =>
    causeAt && causeAt.line === undefined ? `${causeAt.path}.meta` : [],
  );
  return [...new Set([...places.map(({ path }) => path), ...metas])];
}

export function planComments(input: PlanInput): CommentPlan[] {
  const diff = new Diff(input);
  const plans: CommentPlan[] = [];
  for (const places of groupBy(input.findings, ({ cause }) => cause).values()) {
    const spot = bestOf(places.flatMap((finding) => diff.spotsFor(finding)));
    if (!spot) continue;
    const { path, anchor, finding } = spot;
    const sharing = plans.filter((plan) => plan.path === path && plan.anchor === anchor);
    let plan = sharing.find(({ explained }) => explained.length < mostExplainedInOne);
    // A second comment on the same lines would repeat their suggestion.
    if (!plan && (plans.length === input.maxComments || (sharing.length > 0 && anchor?.suggestion))) continue;
    if (!plan) plans.push((plan = { path, anchor, explained: [], repeats: [] }));
    plan.explained.push(finding);
    for (const other of places) if (other !== finding) plan.repeats.push(other);
  }
  return plans;
}

/** The comment explains the cause's most serious finding that has any place in the diff. */
function bestOf(spots: readonly Spot[]): Spot | undefined {
  return spots.toSorted(
    (a, b) =>
      levelRank(b.finding.level) - levelRank(a.finding.level) ||
      preference.indexOf(a.kind) - preference.indexOf(b.kind),
  )[0];
}

class Diff {
  private readonly files = new Map<string, { path: string; patch: Patch; isRemoved: boolean }>();
  private readonly ownAnchors = new Map<Finding, Anchor>();
  private readonly lineAnchors = new Map<string, Anchor>();
  private readonly analysis: Analysis;

  constructor({ findings, analysis, files }: PlanInput) {
    this.analysis = analysis;
    const byPath = groupBy(findings, ({ path }) => path);
    for (const { filename: path, previous_filename: formerPath, status, patch: text } of files) {
      const patch = new Patch(text ?? '');
      this.files.set(path, { path, patch, isRemoved: status === 'removed' });
      // Git pairs a deleted file with any new one that is much like it, as one prefab is like another.
      if (formerPath && !this.files.has(formerPath) && !analysis.deleted?.includes(formerPath)) {
        this.files.set(formerPath, { path, patch: new Patch(''), isRemoved: true });
      }
      const view = { source: sourceOf(analysis, path), patch, isUtf8: !analysis.notUtf8?.includes(path) };
      for (const anchor of anchorFindings(byPath.get(path) ?? [], view)) {
        anchor.findings.forEach((finding) => this.ownAnchors.set(finding, anchor));
        this.lineAnchors.set(`${anchor.last} ${path}`, anchor);
      }
    }
    // GitHub takes no comment on the old name of such a pair. The file's `.meta` may be listed as removed.
    for (const path of analysis.deleted ?? []) {
      const meta = this.files.get(`${path}.meta`);
      if (!this.files.has(path) && meta?.path === `${path}.meta`) this.files.set(path, meta);
    }
  }

  spotsFor(finding: Finding): Spot[] {
    const { path, causeAt, evidence } = finding;
    const anchor = this.ownAnchors.get(finding);
    const isChanged = anchor && (anchor.suggestion?.fixes.includes(finding) || this.isChanged(finding));
    const own: Spot | undefined = anchor && { finding, path, anchor, kind: isChanged ? 'changed finding' : 'finding' };
    return [
      own ?? this.spotAt({ path }, finding, 'finding'),
      causeAt && this.spotAt(causeAt, finding, 'cause'),
      ...evidence.map((place) => this.spotAt(place, finding, 'evidence')),
    ].filter((spot) => spot !== undefined);
  }

  private spotAt(place: Place, finding: Finding, role: 'finding' | 'cause' | 'evidence'): Spot | undefined {
    const file = this.files.get(place.path);
    if (!file) return undefined;
    const { path, patch, isRemoved } = file;
    const { line } = place;
    if (line !== undefined && patch.has(sourceOf(this.analysis, path).gitLine(line))) {
      return {
        finding,
        path,
        anchor: this.anchorAt(path, line),
        kind: this.isChanged(place) ? `changed ${role}` : role,
      };
    }
    const isWholeFile = role !== 'finding' && (isRemoved || line === undefined);
    return { finding, path, anchor: undefined, kind: isWholeFile ? `changed ${role}` : `file of ${role}` };
  }

  private isChanged({ path, line }: Place): boolean {
    return this.files.get(path)!.patch.isChanged(sourceOf(this.analysis, path).gitLine(line!));
  }

  /** Comments on one line are one comment, unless that would carry a suggestion to findings that it does not mend. */
  private anchorAt(path: string, line: number): Anchor {
    const key = `${line} ${path}`;
    const known = this.lineAnchors.get(key);
    if (known && !known.suggestion) return known;
    const anchor = { first: line, last: line, findings: [], suggestion: undefined };
    this.lineAnchors.set(key, anchor);
    return anchor;
  }
}
