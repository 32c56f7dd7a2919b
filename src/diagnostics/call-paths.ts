import type { MemberSymbol } from '../semantics/symbols.js';
import { calleeName, textOf } from '../syntax/expressions.js';
import type { Node } from '../syntax/tree.js';
import { code } from './quote.js';
import type { ReportedEvidence } from './report.js';

/** `Time.time`, `PlayerPrefs.GetFloat` or `new Mesh`. */
export function apiName(member: MemberSymbol): string {
  if (member.kind === 'method' && member.form === 'constructor') return `new ${member.container.name}`;
  return member.isStatic ? `${member.container.name}.${member.name}` : member.name;
}

/** `Load()`, `new Styles()` or `Instance`. */
export function stepName(step: Node): string {
  if (step.kind === 'invocation') return `${calleeName(step) ?? textOf(step.callee)}()`;
  if (step.kind === 'new') return `new ${step.type ? textOf(step.type) : ''}()`;
  return step.kind === 'member' || step.kind === 'name' ? step.name : textOf(step);
}

/** Such as " through `Load()` → `Read()`"; empty when there are no calls. */
export function through(calls: readonly Node[]): string {
  return calls.length > 0 ? ` through ${calls.map((call) => code(stepName(call))).join(' → ')}` : '';
}

export function callEvidence(calls: readonly Node[]): ReportedEvidence[] {
  return calls.map((node) => ({ node, note: `calls ${code(stepName(node))}` }));
}
