import type { Report, Rule, RuleContext } from '../rules/rule.js';
import { addTo } from '../semantics/collections.js';
import type { Model } from '../semantics/model.js';
import type { Node, NodeKind, SourceFile } from '../syntax/tree.js';
import { walk } from '../syntax/walk.js';
import { placeReport, type PlacedReport } from './hit.js';

interface Visitor {
  readonly rule: Rule;
  readonly context: RuleContext;
  readonly visit: (node: Node, context: RuleContext) => void;
}

export interface Visited {
  readonly reports: PlacedReport[];
  /** What each rule that failed threw. Its reports are left out. */
  readonly failures: ReadonlyMap<Rule, unknown>;
}

/** Runs rules over one file in a single walk. */
export function visitFile(model: Model, file: SourceFile, rules: readonly Rule[]): Visited {
  const reports: PlacedReport[] = [];
  const failures = new Map<Rule, unknown>();
  const visitors = new Map<NodeKind, Visitor[]>();
  for (const rule of rules) {
    const context = { model, report: (report: Report) => void reports.push(placeReport(rule, report)) };
    for (const [kind, visit] of Object.entries(rule.visit ?? {}) as [NodeKind, Visitor['visit']][]) {
      addTo(visitors, kind, { rule, context, visit });
    }
  }

  walk(file.root, (node) => {
    const interested = visitors.get(node.kind);
    if (!interested) return;
    for (const { rule, context, visit } of interested) {
      if (failures.size > 0 && failures.has(rule)) continue;
      try {
        visit(node, context);
      } catch (error) {
        failures.set(rule, error);
      }
    }
  });
  return { reports: reports.filter(({ rule }) => !failures.has(rule)), failures };
}
