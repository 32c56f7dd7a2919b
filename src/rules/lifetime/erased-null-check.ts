import { boundCallsOf } from '../../analysis/call-graph/index.js';
import { holdingOf } from '../../analysis/lifetime/index.js';
import { hasHierarchies } from '../../analysis/lookup-results/index.js';
import {
  destroySitesOf,
  isNeverDestroyed,
  isPersistent,
  isSceneObject,
  nullCheckOf,
  spellingOf,
} from '../../analysis/null-flow/index.js';
import {
  causeAt,
  type Inflow,
  inflowTo,
  isNeverDestroyedFirst,
  labelOf,
  needsReferenceTest,
  risksOf,
  sequelOfTest,
  sequelOfUse,
  unityArgumentFor,
  unityImplementerOf,
  withArticle,
} from '../../analysis/null-tests/index.js';
import { isSerialized } from '../../analysis/stored-data/index.js';
import { hasComment, isRepeatable, replace } from '../../fixes/edits.js';
import { asOperand, fitted } from '../../fixes/precedence.js';
import { assignmentsTo, bodiesOf, bodyAround, originsOf, receiverOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { Type, VariableSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { derivesFrom, displayType, isNamed, isValueType } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node, TypeNode } from '../../syntax/tree.js';
import { ancestor, descendants, enclosingFunction, walk } from '../../syntax/walk.js';
import { isOwnObject, lookupOf } from '../../unity/lookups.js';
import { code, defineRule, type RuleContext, type TextEdit } from '../rule.js';

export default defineRule({
  id: 'erased-null-check',
  family: 'lifetime',
  summary: 'A null test through an interface, `object` or a type parameter that holds a Unity object',
  guidance: {
    why: `C# chooses an \`==\` overload from the static type. Through an interface, \`object\` or a type parameter that is not constrained to a Unity type, \`== null\` compares references, and Unity's test for a destroyed object never runs. The same holds inside generic wrappers such as \`Option<T>\`. The code looks like the correct idiom, which makes it hard to spot.`,
    bad: `using UnityEngine;

public interface ITarget { void Hit(); }

public class Sword : MonoBehaviour
{
    ITarget target;

    void OnTriggerEnter(Collider other) => target = other.GetComponent<ITarget>();

    public void Swing()
    {
        if (target != null) target.Hit();
    }
}
`,
    good: `using UnityEngine;

public interface ITarget { void Hit(); }

public class Sword : MonoBehaviour
{
    ITarget target;

    void OnTriggerEnter(Collider other) => target = other.GetComponent<ITarget>();

    public void Swing()
    {
        if (target as Object != null) target.Hit();
    }
}
`,
    silence: `It is a warning when a Unity object that can be destroyed is shown to be kept there and is then acted on. An asset that no code destroys, and a singleton that outlives scenes, get a notice. Other uses are reported only if you name the rule. Interfaces that no Unity object implements are left alone, and so is code that goes on to test \`as Object\` or \`Equals(null)\`. Silence it when the holder never outlives the object.`,
    links: [
      { title: 'Object.operator ==', url: 'https://docs.unity3d.com/ScriptReference/Object-operator_eq.html' },
      {
        title: 'Constraints on type parameters',
        url: 'https://learn.microsoft.com/dotnet/csharp/programming-guide/generics/constraints-on-type-parameters',
      },
    ],
  },
  visit: {
    binary(node, context) {
      if (node.operator === '??') check({ node, value: node.left }, context);
      else if (node.operator === '==' || node.operator === '!=')
        checkOperand(isNullLiteral(node.left) ? node.right : node.left, context);
    },
    is: (node, context) => checkOperand(node.operand, context),
    member(node, context) {
      if (node.conditional) check({ node, value: node.target }, context);
    },
  },
});

interface NullTest {
  readonly node: Expression;
  readonly value: Expression;
  /** Undefined for `?.` and `??`. */
  readonly isNull?: boolean;
}

function checkOperand(value: Expression, context: RuleContext): void {
  const { node, form, isTrueForNull } = nullCheckOf(value) ?? {};
  const isWrittenWithNull =
    node && descendants(node, 'literal').some(isNullLiteral) && (form === 'operator' || form === 'reference');
  if (isWrittenWithNull) check({ node, value, isNull: isTrueForNull! }, context);
}

function check(test: NullTest, { model, report }: RuleContext): void {
  const value = unwrap(test.value);
  const type = model.typeOf(value);
  if (!isErased(model, type) || model.pathsMentioning('UnityEngine').length === 0) return;
  const holder = holderOf(model, value);
  if (!holder || isNeverDestroyed(model, holder) || testsLifetime(model, test)) return;

  const shown = shownInflow(model, holder, type, test.node);
  const inflow =
    shown ??
    (type.kind === 'named' && type.symbol.keyword === 'interface' ? unityImplementerOf(model, type.symbol) : undefined);
  if (!inflow) return;

  const label = code(labelOf(value));
  const source = model.isUnityObject(inflow.type) === true ? withArticle(displayType(inflow.type)) : 'a component';
  const next = test.isNull === undefined ? sequelOfUse(model, value) : sequelOfTest(model, test.node, [value]);
  const sequel = next?.kind;
  const worksWhenDestroyed = next?.isManaged && hasHierarchies(model);
  // A second test is clutter in front of a call that works on a destroyed object.
  const edits = worksWhenDestroyed || needsReferenceTest(model, value) ? undefined : fix(model, test);
  report({
    at: test.node,
    kind: shown ? 'holds-unity-object' : 'may-hold-unity-object',
    adviceIf: shown && {
      'harmless-use': sequel === 'harmless',
      'test-code': isTestCode(model, value),
      'needs-reference-check': needsReferenceTest(model, value),
      'ends-with-holder': !canBeGone(model, shown, holder),
    },
    lowerIf: {
      'callee-works-when-destroyed': worksWhenDestroyed,
      'never-destroyed': () => !isSceneObject(inflow.type) && isNeverDestroyedFirst(model, holder, inflow.type, value),
      'singleton-never-destroyed': () => isKeptSingleton(model, holder),
    },
    cause: 'container' in holder ? causeAt(holder) : undefined,
    title: `This null test would not notice if ${label} were destroyed`,
    message: `${label} ${shown ? 'holds' : 'can hold'} ${source}, but its static type is ${code(displayType(type))}. Unity's \`==\` is not used for that type, so a destroyed object passes for a live one.`,
    symbol: textOf(value),
    evidence: [
      { node: inflow.at, note: shown ? `${source} gets there from here` : `${source} is a Unity object of that type` },
    ],
    fix: edits && {
      safety: sequel === 'harmless' || sequel === 'notifies' ? 'review' : 'safe',
      description: 'Also test whether it was destroyed',
      edits,
    },
  });
}

function isErased(model: Model, type: Type): boolean {
  if (type.kind === 'typeParameter') return !isValueType(type) && model.isUnityObject(type) === false;
  if (type.kind !== 'named') return false;
  return (
    isNamed(type, 'System.Object') ||
    (type.symbol.keyword === 'interface' && !type.symbol.namespace.startsWith('System'))
  );
}

/** The field, property or parameter that the value comes from. What was just obtained cannot have been destroyed. */
function holderOf(model: Model, value: Expression): VariableSymbol | undefined {
  if (value.kind !== 'name' && value.kind !== 'member') return undefined;
  for (const origin of originsOf(model, value)) {
    const symbol = origin.kind === 'name' || origin.kind === 'member' ? model.symbolOf(origin) : undefined;
    if ((symbol?.kind === 'field' || symbol?.kind === 'property' || symbol?.kind === 'parameter') && symbol.declaration)
      return symbol;
  }
  return undefined;
}

function shownInflow(model: Model, holder: VariableSymbol, type: Type, at: Expression): Inflow | undefined {
  if (holder.kind !== 'parameter') {
    return (type.kind === 'typeParameter' ? unityArgumentFor(model, type, at) : undefined) ?? inflowTo(model, holder);
  }
  const owner = holder.declaration?.parent;
  const method = owner?.kind === 'method' && owner.name !== 'Equals' ? model.declaredSymbol(owner) : undefined;
  for (const call of method ? boundCallsOf(model, method) : []) {
    const passed = call.args.find(({ parameter }) => parameter === holder)?.expression;
    const isUnity = passed && model.isUnityObject(model.typeOf(passed)) === true;
    if (isUnity && !isTestCode(model, passed) && risksOf(model, passed).length > 0)
      return { at: passed, type: model.typeOf(passed) };
  }
  return undefined;
}

/** Whether the object is shown to be able to go while its holder stays. */
function canBeGone(model: Model, { at, type }: Inflow, holder: VariableSymbol): boolean {
  // A script's own components, parents and children go with it.
  const lookup = at.kind === 'invocation' ? lookupOf(model, at) : undefined;
  if (lookup) return !isOwnObject(model, lookup.receiver) && derivesFrom(model.enclosingType(at), 'UnityEngine.Object');
  // A parameter counts only when its argument was held over time.
  if (holder.kind === 'parameter' || holder.kind === 'local')
    return at.parent?.kind === 'argument' && isPredicate(holder);
  // A subclass that makes the type a Unity object has it filled in the Inspector, or by its own code.
  if (holder.isStatic || at.kind === 'type') return true;
  const call = at.kind === 'this' && at.parent?.kind === 'argument' ? at.parent.parent : undefined;
  const receiver = call?.kind === 'invocation' ? receiverOf(call) : undefined;
  if (receiver && holdingOf(model, receiver).kind === 'own') return false;
  if (type.kind === 'named' && type.symbol.declarations.length > 0 && destroySitesOf(model, type.symbol).length > 0)
    return true;
  // What is wired in the Inspector mostly lives as long as the script, and an empty slot fails the cast.
  const source = at.kind === 'name' || at.kind === 'member' ? variableOf(model, at) : undefined;
  if (source?.kind === 'field' && isSerialized(model, source)) return false;
  // An object that hands itself to another is mostly its owner, and one that is shared may hold anything.
  return at.kind !== 'this' && holder.accessibility === 'private';
}

/** A static that a script fills with itself, where the script outlives scenes and only its duplicates are destroyed. */
function isKeptSingleton(model: Model, holder: VariableSymbol): boolean {
  if (!('container' in holder) || !holder.isStatic) return false;
  const claims = assignmentsTo(model, holder).filter(
    ({ value }) => value && originsOf(model, value).every(({ kind }) => kind === 'this'),
  );
  if (claims.length === 0 || !isPersistent(model, holder.container)) return false;
  const sites = [holder.container, ...model.subtypesOf(holder.container)].flatMap((type) =>
    destroySitesOf(model, type),
  );
  return sites.every((site) => claims.some(({ at }) => bodyAround(at) === bodyAround(site)));
}

/** A helper such as `IsSet<T>(T value)`, whose answer its caller takes for Unity's. */
function isPredicate({ declaration }: VariableSymbol): boolean {
  const owner = declaration?.parent;
  return (
    owner?.kind === 'method' &&
    owner.parameters.length === 1 &&
    !!owner.returnType &&
    textOf(owner.returnType) === 'bool'
  );
}

/** Whether the function goes on to test the value the way Unity does, itself or through a predicate of the project. */
function testsLifetime(model: Model, { node, value }: NullTest): boolean {
  const scope = enclosingFunction(node) ?? ancestor(node, 'type') ?? node;
  const text = spellingOf(value);
  if (testsLifetimeIn(model, scope, text)) return true;
  return descendants(scope, 'invocation').some((invocation) => {
    const call =
      invocation.args.some(({ expression }) => spellingOf(expression) === text) ||
      spellingOf(invocation).startsWith(text)
        ? model.callOf(invocation)
        : undefined;
    const passed = call?.args.find(({ expression }) => spellingOf(expression) === text);
    if (!call || !passed || !isNamed(call.returnType, 'System.Boolean')) return false;
    return bodiesOf(call.method).some((body) => testsLifetimeIn(model, body, passed.parameter.name));
  });
}

function testsLifetimeIn(model: Model, scope: Node, text: string): boolean {
  const isValue = (expression: Expression): boolean => spellingOf(expression) === text;
  const isUnityType = (type: TypeNode): boolean => {
    const resolved = model.resolveType(type);
    return (
      model.isUnityObject(resolved) !== false &&
      (resolved.kind !== 'named' || resolved.symbol.declarations.length === 0)
    );
  };
  let found = false;
  walk(scope, (other) => {
    if (other.kind === 'as' || other.kind === 'cast') found ||= isValue(other.operand) && isUnityType(other.type);
    if (other.kind === 'is')
      found ||=
        isValue(other.operand) &&
        descendants(other.pattern, 'typePattern').some(({ type }) => type && isUnityType(type));
    if (other.kind !== 'invocation' || other.callee.kind !== 'member' || other.callee.name !== 'Equals') return;
    found ||= isValue(other.callee.target) && other.args.some(({ expression }) => isNullLiteral(expression));
  });
  return found;
}

/** `Equals` is virtual, so it reaches Unity's test whatever the static type is. */
function fix(model: Model, { node, value, isNull }: NullTest): TextEdit[] | undefined {
  if (isNull === undefined || hasComment(node) || !isRepeatable(model, value)) return undefined;
  const text = `${textOf(node)} ${isNull ? '|| ' : '&& !'}${asOperand(value)}.Equals(null)`;
  return [replace(node, fitted(node, isNull ? '||' : '&&', text))];
}
