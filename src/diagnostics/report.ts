import type { Node, Span } from '../syntax/tree.js';

export type Level = 'error' | 'warning' | 'notice';

/** What the table of levels gives a kind. Advice is a notice, shown only to a team that names the rule. */
export type Grade = Level | 'advice';

/**
 * Reasons to lower or drop a finding, each under a stable tag by which the benchmark counts it. Give a function for a costly
 * one, such as one that reads assets: it is called only if the finding would otherwise be shown.
 */
export type Conditions = Readonly<Record<string, boolean | undefined | (() => boolean)>>;

/** Replaces a span of the reported file's text. Write `\n`: the file's own line ends are put in later. */
export interface TextEdit extends Span {
  readonly text: string;
}

/** A fix always compiles. It is `safe` when only the hazard changes, `review` when a person must judge. */
export interface ProposedFix {
  readonly safety: 'safe' | 'review';
  readonly description: string;
  readonly edits: readonly TextEdit[];
}

/** A line of an asset. `text` is that line, or empty for a whole file, and `key` names the place in a way that survives moved lines. */
export interface AssetPlace {
  readonly path: string;
  readonly line: number;
  readonly text: string;
  readonly key: string;
}

export type ReportedEvidence =
  | { readonly node: Node; readonly note: string }
  | { readonly path: string; readonly line: number; readonly note: string };

/** The one thing that a person would change to mend several findings. */
export interface Cause {
  /**
   * Names the cause and not a place, and reads the same in the base and the head: `script:GUID`, `race:Referee`.
   * A review is silent about a cause that the base has. It looks in the files that hold the words after the colon.
   */
  readonly key: string;
  /** Where it lies, if not at the finding. Without a line it is a whole file, which the change may have deleted. */
  readonly at?: Node | { readonly path: string; readonly line?: number } | undefined;
  /** Each place takes its own mending, as an empty slot does, so an old place excuses no new one. */
  readonly isMendedAtEachPlace?: boolean;
  /** The key names the method that holds the code, so a review looks for the cause under another key too. */
  readonly isNamedByPlace?: boolean;
  /** Which of its parts this is, such as one field of a class. An old part excuses no new one. */
  readonly part?: string;
}

/**
 * What a rule says. `title`, `message` and notes are plain text in which `code` stands between backticks; put
 * anything that comes from the code under review through `code()`.
 */
export interface Report {
  readonly at: Node | AssetPlace;
  /** The part of the node to underline. The default is the node, or a declaration's name. */
  readonly span?: Span;
  /** The evidence that the rule has. The table of levels gives each of a rule's kinds its level. */
  readonly kind: string;
  /** A headline about this code, without a full stop. */
  readonly title: string;
  /** One sentence on this code and one on why it fails. */
  readonly message: string;
  /** What the finding is about, such as `target`. Repeats of a rule and symbol in a file get one comment. */
  readonly symbol: string;
  /** Give a function for evidence that is costly to find: it is called only if the finding is shown. */
  readonly evidence?: readonly ReportedEvidence[] | (() => readonly ReportedEvidence[]);
  readonly fix?: ProposedFix | undefined;
  /** If one of these holds, there is no finding. */
  readonly dropIf?: Conditions | undefined;
  /** If one of these holds, the finding is a notice. */
  readonly lowerIf?: Conditions | undefined;
  /** If one of these holds, nothing is shown to go wrong, and the finding is style advice. */
  readonly adviceIf?: Conditions | undefined;
  /**
   * The paths of the assets in which it does harm; for a finding in an asset, that asset unless this is given. If none of them
   * ships it becomes a notice, and otherwise its evidence shows the way to one. An empty list leaves the finding as it is.
   */
  readonly about?: readonly string[] | (() => readonly string[]) | undefined;
  /** The change itself did this, whoever wrote the file, so from `compare` it counts in an imported folder too. */
  readonly isOwnDoing?: boolean;
  /** Findings of one cause share a comment, which lies at the cause and lists the places. */
  readonly cause?: Cause | undefined;
  /** Several faults of one thing, unlike a cause's places, become one finding: that with the highest level, then the lowest rank. */
  readonly group?: { readonly key: string; readonly rank: number } | undefined;
}

export interface Link {
  readonly title: string;
  readonly url: string;
}
