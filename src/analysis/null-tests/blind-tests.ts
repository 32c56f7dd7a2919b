// What the rules about null tests that are blind to destruction have in common.
import { code } from '../../diagnostics/quote.js';
import type { Level, ReportedEvidence } from '../../diagnostics/report.js';
import { pathOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { Type } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { baseChain, displayType, isNamed } from '../../semantics/types.js';
import { calleeName, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, walk } from '../../syntax/walk.js';
import { isUnityCheckOf } from '../../unity/unity-checks.js';
import { destroySitesOf } from '../lifetime/index.js';
import { type Exposure, exposureOf, isHazard } from './destroyed-values.js';

/** A Unity object that meets a test which cannot see that it was destroyed. */
export interface Suspect {
  readonly expression: Expression;
  readonly type: Type;
  readonly exposure: Exposure;
  readonly level: Level;
  /** How the value is called in a message, without quotes. */
  readonly label: string;
}

/** Undefined unless the expression is proven to be a Unity object that Unity's own test has not passed. */
export function suspectOf(model: Model, expression: Expression): Suspect | undefined {
  const type = model.typeOf(expression);
  if (model.isUnityObject(type) !== true) return undefined;
  const exposure = exposureOf(model, expression);
  if (exposure.kind === 'checked') return undefined;
  // In a test, the worst that follows is that the test fails.
  const level = isHazard(exposure) && !isTestCode(model, expression) ? 'warning' : 'notice';
  return { expression, type, exposure, level, label: labelOf(expression) };
}

/** The end of a long chain says the most. */
export function labelOf(expression: Expression): string {
  const inner = unwrap(expression);
  const text = textOf(inner);
  if (text.length <= 48) return text;
  if (inner.kind === 'as' || inner.kind === 'cast') return labelOf(inner.operand);
  if (inner.kind === 'element') return `${labelOf(inner.target)}[…]`;
  if (inner.kind === 'member') return inner.name;
  return inner.kind === 'invocation' ? `${calleeName(inner) ?? ''}(…)` : text;
}

/** Such as "`?.` does not see that `target` was destroyed". */
export function titleFor(test: string, { label, exposure }: Suspect): string {
  const fate = { absent: 'found nothing', unassigned: 'is unassigned or destroyed' }[exposure.kind as string];
  return `${code(test)} does not see that ${code(label)} ${fate ?? 'was destroyed'}`;
}

/** One sentence on what the value is, and one on when `consequence` comes about. */
export function messageFor({ label, type, exposure }: Suspect, consequence: string): string {
  const what = `${code(label)} is ${describe(type)}.`;
  switch (exposure.kind) {
    case 'absent':
      return `${what} In the editor a missing built-in component comes back as a placeholder that only Unity's \`==\` takes for null, so ${consequence}.`;
    case 'unassigned':
      return `${what} Once it is destroyed, and in the editor possibly when its Inspector slot is empty, ${consequence}.`;
    case 'held':
      return `${what} Once it is destroyed, ${consequence}.`;
    default:
      return `${what} Here it can only be alive or truly null, but if it is ever kept and destroyed, ${consequence}.`;
  }
}

export function withArticle(name: string): string {
  return `${/^([AEIO]|U(?![A-Z]|n[ir]|s[ea]))/.test(name) ? 'an' : 'a'} ${code(name)}`;
}

const landmarks = ['UnityEngine.MonoBehaviour', 'UnityEngine.ScriptableObject'];

function describe(type: Type): string {
  const landmark =
    type.kind === 'named' &&
    baseChain(type.symbol)
      .slice(1)
      .find((base) => isNamed(base, ...landmarks));
  if (isNamed(type, 'UnityEngine.Object')) return 'a `UnityEngine.Object`';
  return `${withArticle(displayType(type))}, ${landmark ? withArticle(landmark.name) : 'a Unity object'}`;
}

/** Why it is a Unity object, and what destroys it. */
export function evidenceFor(model: Model, { type, exposure, level }: Suspect): ReportedEvidence[] {
  const evidence: ReportedEvidence[] = [];
  const symbol = type.kind === 'named' ? type.symbol : undefined;
  const declaration = symbol?.declarations.find(({ bases }) => bases.length > 0);
  if (symbol?.baseType && declaration) {
    evidence.push({
      node: declaration,
      note: `${code(symbol.name)} derives from ${code(displayType(symbol.baseType))}`,
    });
  }
  if (level === 'notice') return evidence;

  const { holder } = exposure;
  if (exposure.kind === 'unassigned' && holder?.declaration) {
    evidence.push({ node: holder.declaration, note: `${code(holder.name)} is set in the Inspector` });
  }
  const [direct] = holder ? destroySitesOf(model, holder) : [];
  const [ofType] = !direct && symbol && declaration ? destroySitesOf(model, symbol) : [];
  if (direct) evidence.push({ node: direct, note: `${code(holder!.name)} is destroyed here` });
  if (ofType) evidence.push({ node: ofType, note: `${withArticle(symbol!.name)} is destroyed here` });
  return evidence;
}

/** Whether the same block also puts the value to Unity's own test, to tell destroyed from never set. */
export function isPairedWithUnityCheck(model: Model, test: Node, values: readonly Expression[]): boolean {
  const texts = new Set(values.map((value) => textOf(unwrap(value))));
  const paths = new Set(values.map((value) => pathOf(model, value)));
  // A statement of its own, such as an assert, pairs with nothing around it.
  const isAlone = test.parent?.kind === 'expressionStatement';
  const within = (isAlone ? undefined : ancestor(test, 'block', 'method', 'accessor', 'lambda')) ?? test;
  let isPaired = false;
  walk(within, (node) => {
    if (node.kind !== 'name' && node.kind !== 'member' && node.kind !== 'element') return;
    if (!isUnityCheckOf(node)) return;
    const path = pathOf(model, node);
    isPaired ||= (path ? paths.has(path) : texts.has(textOf(node))) && model.isUnityObject(model.typeOf(node)) === true;
  });
  return isPaired;
}
