import type { Model } from '../semantics/model.js';
import type { FileChange } from '../source/snapshot.js';
import type { NodeKind, NodeOf } from '../syntax/tree.js';
import type { Report } from './report.js';

export interface RuleContext {
  /** The code under review; in a review, the head. */
  readonly model: Model;
  report(report: Report): void;
}

export interface ChangeContext extends RuleContext {
  readonly base: Model;
  readonly changes: readonly FileChange[];
}

export type Visitors = { readonly [Kind in NodeKind]?: (node: NodeOf<Kind>, context: RuleContext) => void };
