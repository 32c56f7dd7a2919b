import type { Model } from '../semantics/model.js';
import type { FileChange } from '../source/snapshot.js';
import type { NodeKind, NodeOf } from '../syntax/tree.js';
import type { Report } from './report.js';

/** What a review compares the head with. */
export interface Change {
  readonly base: Model;
  readonly changes: readonly FileChange[];
}

export interface RuleContext {
  /** The code under review; in a review, the head. */
  readonly model: Model;
  /** Given to the `assets` and `compare` hooks when they run on the head of a review. */
  readonly change?: Change | undefined;
  report(report: Report): void;
}

export interface ChangeContext extends RuleContext, Change {}

export type Visitors = { readonly [Kind in NodeKind]?: (node: NodeOf<Kind>, context: RuleContext) => void };
