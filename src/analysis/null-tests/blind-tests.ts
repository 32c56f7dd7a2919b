// What the rules about null tests that are blind to destruction have in common.
import { code } from '../../diagnostics/quote.js';
import type { Cause, Report, ReportedEvidence, TextEdit } from '../../diagnostics/report.js';
import { bodiesOf, pathOf } from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import type { Model } from '../../semantics/model.js';
import type { MemberSymbol, Type } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { baseChain, displayType, isNamed } from '../../semantics/types.js';
import { calleeName, chainEnd, isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains, walk } from '../../syntax/walk.js';
import { hasHierarchies, isSurelyThere } from '../lookup-results/index.js';
import { destroySitesOf, isGuarded, isStore, isUnityCheckOf, spellingOf } from '../null-flow/index.js';
import { needsReferenceTest } from './deliberate-tests.js';
import { type Risk, risksOf } from './destroyed-values.js';
import { holdsOwnParts, isNeverDestroyedFirst, isSetByAssets, placeholderIn } from './lifespans.js';
import type { Sequel } from './sequels.js';

/** A Unity object that meets a test which cannot see that it was destroyed. */
export interface Suspect {
  readonly expression: Expression;
  readonly type: Type;
  /** Where it can come from as a destroyed object or a fake null, the gravest first. */
  readonly risks: readonly Risk[];
  readonly sequel: Sequel;
  /** Whether the code alone shows a way to harm. The assets may still rule that out. */
  readonly isHazard: boolean;
}

/** Undefined unless the expression is proven to be a Unity object that Unity's own test has not passed. */
export function suspectOf(
  model: Model,
  expression: Expression,
  sequelOf: () => Sequel | undefined,
): Suspect | undefined {
  const type = model.typeOf(expression);
  if (model.isUnityObject(type) !== true || isGuarded(model, expression) === 'unity') return undefined;
  // A test that guards no use is asked for its answer, which is wrong for a destroyed object.
  const sequel = sequelOf() ?? { kind: 'acts' };
  const risks = risksOf(model, expression);
  if (risks.length === 0 && isMappedToNull(model, expression)) return undefined;
  const isHazard = risks.length > 0 && sequel.kind !== 'harmless' && !needsReferenceTest(model, expression);
  return { expression, type, risks, sequel, isHazard };
}

/** `x.OrNull()?.Run()` is the accepted way to keep the operator: the helper has just applied Unity's test. */
function isMappedToNull(model: Model, expression: Expression): boolean {
  const inner = unwrap(expression);
  const isTested = (value: Expression): boolean =>
    value.kind === 'conditional'
      ? [value.whenTrue, value.whenFalse].every((arm) => isTested(unwrap(arm)))
      : isNullLiteral(value) || isGuarded(model, value) === 'unity';
  const source = model.symbolOf(inner.kind === 'invocation' ? inner.callee : inner);
  const results = inner.kind === 'conditional' ? [inner] : bodiesOf(source).flatMap(returnedExpressions);
  return results.length > 0 && results.every((result) => isTested(unwrap(result)));
}

export interface BlindTest {
  /** As it is written, such as `?.` or `is null`. */
  readonly name: string;
  /** What the test does with a destroyed object. It follows the name in a sentence. */
  readonly consequence: string;
  readonly edits: readonly TextEdit[] | undefined;
  /** The other tests that the edits change. */
  readonly beside?: readonly Suspect[];
}

/** All that a report on a blind test says, but for its place. */
export function describeBlindTest(model: Model, suspect: Suspect, test: BlindTest): Omit<Report, 'at'> {
  const { expression, risks, sequel } = suspect;
  const holder = risks[0]?.holder;
  const isWanted = [suspect, ...(test.beside ?? [])].some(
    (each) => each.risks.length > 0 && (each.sequel.kind === 'harmless' || each.sequel.kind === 'notifies'),
  );
  const edits = needsReferenceTest(model, expression) ? undefined : test.edits;
  return {
    kind: kindOf(suspect),
    adviceIf: {
      'harmless-use': sequel.kind === 'harmless',
      'needs-reference-check': needsReferenceTest(model, expression),
      'test-code': isTestCode(model, expression),
      'outlives-its-user': () => risks.every((risk) => answerTo(model, suspect, risk) === 'proven'),
    },
    lowerIf: {
      'callee-works-when-destroyed': sequel.isManaged && hasHierarchies(model),
      'never-destroyed': () => risks.every((risk) => answerTo(model, suspect, risk)),
    },
    title: titleFor(test.name, suspect),
    message: messageFor(suspect, `${code(test.name)} ${test.consequence}`),
    symbol: textOf(expression),
    evidence: () => evidenceFor(model, suspect),
    // Emptying a static when its object goes mends every use of it.
    cause: holder && 'isStatic' in holder && holder.isStatic ? causeAt(holder) : undefined,
    fix: edits && { safety: isWanted ? 'review' : 'safe', description: "Use Unity's null test", edits },
  };
}

export function causeAt({ container, name }: MemberSymbol): Cause {
  return { key: `keeps-destroyed:${container.fullName}.${name}` };
}

function kindOf({ risks: [risk], sequel }: Suspect): string {
  if (!risk) return 'live-object';
  if (risk.kind === 'absent') return 'missing-component';
  if (risk.kind === 'unfilled') return 'unfilled-field';
  return `${risk.kind === 'held' ? 'stored-object' : 'inspector-field'}${sequel.kind === 'throws' ? '-throws' : ''}`;
}

/** Why a risk does not come about. `proven` rests on the code or on what the assets store, and `unseen` on a search. */
function answerTo(model: Model, { expression, type }: Suspect, risk: Risk): 'proven' | 'unseen' | undefined {
  const { holder, lookup, isAsStored, isDestroyed } = risk;
  if (lookup) return isSurelyThere(model, lookup) ? 'proven' : undefined;
  const member = isAsStored && isStore(holder) && holder.declaration ? holder : undefined;
  if (member && holdsOwnParts(model, member)) return 'proven';
  if (!holder || isDestroyed || !isNeverDestroyedFirst(model, holder, type, expression)) return undefined;
  return member && isSetByAssets(model, member) ? 'proven' : 'unseen';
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

/** Such as "`?.` would not notice if `target` were destroyed". */
function titleFor(test: string, { expression, risks }: Suspect): string {
  const fate = { absent: 'found nothing', unassigned: 'were unassigned or destroyed' }[risks[0]?.kind as string];
  return `${code(test)} would not notice if ${code(labelOf(expression))} ${fate ?? 'were destroyed'}`;
}

/** One sentence on what the value is, and one on when `consequence` comes about. */
function messageFor({ expression, type, risks }: Suspect, consequence: string): string {
  const what = `${code(labelOf(expression))} is ${describe(type)}.`;
  switch (risks[0]?.kind) {
    case 'absent':
      return `${what} In the editor a missing built-in component comes back as a placeholder that only Unity's \`==\` takes for null, so ${consequence}.`;
    case 'unassigned':
      return `${what} If it is destroyed, and in the editor possibly if its Inspector slot is empty, ${consequence}.`;
    case undefined:
      return `${what} Here it can only be alive or truly null, but if it is ever kept and destroyed, ${consequence}.`;
    default:
      return `${what} If it is destroyed, ${consequence}.`;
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

/** Why it is a Unity object, what destroys it, and what then throws. */
function evidenceFor(model: Model, { expression, type, risks, sequel, isHazard }: Suspect): ReportedEvidence[] {
  const evidence: ReportedEvidence[] = [];
  const symbol = type.kind === 'named' ? type.symbol : undefined;
  const declaration = symbol?.declarations.find(({ bases }) => bases.length > 0);
  if (symbol?.baseType && declaration) {
    evidence.push({
      node: declaration,
      note: `${code(symbol.name)} derives from ${code(displayType(symbol.baseType))}`,
    });
  }
  if (!isHazard) return evidence;

  const { holder, kind } = risks[0]!;
  if (kind === 'unassigned' && holder?.declaration) {
    evidence.push({ node: holder.declaration, note: `${code(holder.name)} is set in the Inspector` });
    const empty = holder.kind === 'field' || holder.kind === 'property' ? placeholderIn(model, holder) : undefined;
    if (empty)
      evidence.push({ path: empty.graph.path, line: empty.line, note: `${code(holder.name)} is left empty here` });
  }
  const [direct] = holder ? destroySitesOf(model, holder) : [];
  const [ofType] = !direct && symbol && declaration ? destroySitesOf(model, symbol) : [];
  if (direct) evidence.push({ node: direct, note: `${code(holder!.name)} is destroyed here` });
  if (ofType) evidence.push({ node: ofType, note: `${withArticle(symbol!.name)} is destroyed here` });
  if (sequel.at && !contains(chainEnd(expression), sequel.at))
    evidence.push({ node: sequel.at, note: `${code(textOf(sequel.at))} throws on a destroyed object` });
  return evidence;
}

/** Whether the same block also puts the value to Unity's own test, to tell destroyed from never set. */
export function isPairedWithUnityCheck(model: Model, test: Node, values: readonly Expression[]): boolean {
  const texts = new Set(values.map((value) => spellingOf(value)));
  const paths = new Set(values.map((value) => pathOf(model, value)));
  // A statement of its own, such as an assert, pairs with nothing around it.
  const isAlone = test.parent?.kind === 'expressionStatement';
  const within = (isAlone ? undefined : ancestor(test, 'block', 'method', 'accessor', 'lambda')) ?? test;
  let isPaired = false;
  walk(within, (node) => {
    if (node.kind !== 'name' && node.kind !== 'member' && node.kind !== 'element') return;
    if (!isUnityCheckOf(node)) return;
    const path = pathOf(model, node);
    isPaired ||=
      (path ? paths.has(path) : texts.has(spellingOf(node))) && model.isUnityObject(model.typeOf(node)) === true;
  });
  return isPaired;
}
