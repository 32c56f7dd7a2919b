import { singletonOf } from '../../analysis/lifetime/index.js';
import { conditionsAt, factsOf, isAssert, isLogging, spellingOf } from '../../analysis/null-flow/index.js';
import { isSerialized } from '../../analysis/stored-data/index.js';
import { insertFirstStatement, replace } from '../../fixes/edits.js';
import { isInitializedMember, reachedFrom } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { isWholeStatement } from '../../semantics/statements.js';
import type { MethodSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, isNamed, isValueType } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName, isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Assignment, FunctionNode, Invocation, MethodDeclaration, Node } from '../../syntax/tree.js';
import { ancestor, contains, descendants, walkOwnCode } from '../../syntax/walk.js';
import { findMessage, messageOf } from '../../unity/lifecycle/index.js';
import { code, defineRule, type ProposedFix } from '../rule.js';

export default defineRule({
  id: 'hidden-lifecycle-method',
  family: 'startup',
  summary: "A subclass's `Awake`, `OnDestroy` or other message keeps its base class's from running",
  guidance: {
    why: `Unity calls one method for each message: the one in the most derived class. Declaring \`Awake\` in a subclass therefore switches off the base class's \`Awake\`, and when that one is private the compiler says nothing. Whatever it set up or cleaned up is silently left undone. Make the base method \`protected virtual\`, override it and call it.`,
    bad: `using UnityEngine;

public class Unit : MonoBehaviour
{
    protected Rigidbody body;

    void Awake() => body = GetComponent<Rigidbody>();
}

public class Archer : Unit
{
    int arrows;

    void Awake() => arrows = 12;
}
`,
    good: `using UnityEngine;

public class Unit : MonoBehaviour
{
    protected Rigidbody body;

    protected virtual void Awake() => body = GetComponent<Rigidbody>();
}

public class Archer : Unit
{
    int arrows;

    protected override void Awake()
    {
        base.Awake();
        arrows = 12;
    }
}
`,
    silence: `It is left alone when the base method is called, is empty, or does nothing but debug work, what Unity's serializer does anyway, what the subclass repeats, and the undoing of a subscription that the subclass never makes. An \`override\` is reported only when it drops set-up or clean-up of the base class's state, and is a notice unless that is a static, a subscription or a member that the subclass uses. To replace a base method on purpose, declare yours \`new\`.`,
    links: [{ title: 'Event functions', url: 'https://docs.unity3d.com/Manual/event-functions.html' }],
  },
  visit: {
    method(node, { model, report }) {
      const message = node.body && !node.modifiers.includes('new') ? messageOf(model, node) : undefined;
      const type = message && model.enclosingType(node);
      const parent = type && baseChain(type)[1];
      const hidden = parent && findMessage(model, parent, node.name);
      if (!message || !type || !hidden?.declaration?.body) return;
      if (callsBase(type, node.name)) return;

      const isOverride = node.modifiers.includes('override');
      // An override that is empty, or replaces per-frame or event behaviour, is a choice.
      if (isOverride && (!['startup', 'teardown'].includes(message.phase) || effectsOf(model, node).length === 0))
        return;
      const repeated = new Set(effectsOf(model, node).map((effect) => keyOf(model, effect)));
      const losses = effectsOf(model, hidden.declaration).filter(
        (effect) =>
          !repeated.has(keyOf(model, effect)) &&
          !isForDebugging(model, effect) &&
          !(message.phase === 'teardown' && undoesReplacedSetUp(model, effect, type)) &&
          !isDoneBySerializer(model, effect) &&
          !fillsLazySingleton(model, effect) &&
          !(node.name === 'OnDestroy' && forgetsItself(model, effect)) &&
          (!isOverride || (contains(hidden.declaration!, effect) && changesState(model, effect))),
      );
      const [lost] = losses;
      if (!lost) return;

      const isChoice = isOverride && !losses.some((effect) => isMissed(model, effect, type));
      const baseName = code(`${hidden.container.name}.${hidden.name}`);
      report({
        at: node,
        kind: isOverride ? 'override-skips-base' : 'hides-base',
        title: `${baseName} no longer runs for ${code(type.name)}`,
        message: `This \`${node.name}\` ${isOverride ? 'overrides' : 'hides'} ${baseName} and does not call it. Unity calls only the most derived one, so the base class's work, such as ${code(textOf(lost))}, is skipped.`,
        symbol: `${type.name}.${node.name}`,
        evidence: [{ node: lost, note: `${baseName} does this` }],
        lowerIf: {
          'subclass-does-not-need-it': isChoice,
        },
        fix: isChoice ? undefined : callBase(model, node, hidden),
      });
    },
  },
});

type Effect = Assignment | Invocation;

/** The assignments and calls that a method makes, through its own class's helpers. Logging is no work. */
function effectsOf(model: Model, method: FunctionNode): Effect[] {
  const reached = reachedFrom(model, method, { follow: ({ onThis, via }) => onThis && via === 'direct' });
  const followed = new Set(reached.flatMap(({ chain }) => chain.map(({ at }) => at)));
  const effects: Effect[] = [];
  for (const { body } of reached) {
    walkOwnCode(body, (node) => {
      if (
        node.kind === 'assignment' &&
        !isInitializedMember(node.left) &&
        variableOf(model, node.left)?.kind !== 'local'
      )
        effects.push(node);
      if (node.kind !== 'invocation' || !isWholeStatement(node) || followed.has(node)) return;
      if (!isLogging(model, node) && !isAssert(model, node)) effects.push(node);
    });
  }
  return effects;
}

function callsBase(type: TypeSymbol, name: string): boolean {
  return type.declarations.some((part) =>
    descendants(part, 'base').some(({ parent: use }) => use?.kind === 'member' && use.name === name),
  );
}

/** Whether the effect removes a handler that is added only by messages which the subclass replaces as well. */
function undoesReplacedSetUp(model: Model, effect: Effect, subclass: TypeSymbol): boolean {
  if (effect.kind !== 'assignment' || effect.operator !== '-=') return false;
  const additions = baseChain(subclass)
    .flatMap(({ declarations }) => declarations.flatMap((part) => descendants(part, 'assignment')))
    .filter(
      (each) =>
        each.operator === '+=' &&
        keyOf(model, each) === keyOf(model, effect) &&
        textOf(each.right) === textOf(effect.right),
    );
  const isReplaced = (addition: Node): boolean => {
    const setUp = ancestor(addition, 'method');
    if (!setUp || !messageOf(model, setUp) || model.enclosingType(setUp) === subclass) return false;
    return (
      subclass.membersNamed(setUp.name).some(({ container }) => container === subclass) &&
      !callsBase(subclass, setUp.name)
    );
  };
  return additions.length > 0 && additions.every(isReplaced);
}

function isForDebugging(model: Model, effect: Effect): boolean {
  if (effect.kind === 'invocation' && isNamed(model.callOf(effect)?.method.container, 'UnityEngine.Gizmos'))
    return true;
  const facts = conditionsAt(effect).flatMap(({ test, outcome }) =>
    outcome === undefined ? [] : factsOf(test, outcome),
  );
  return facts.some(
    ({ operand, isNull }) => !isNull && ['Debug.isDebugBuild', 'Application.isEditor'].includes(spellingOf(operand)),
  );
}

/** Unity gives a stored list, event or plain class an empty value of its own. */
function isDoneBySerializer(model: Model, effect: Effect): boolean {
  if (effect.kind !== 'assignment' || effect.right.kind !== 'new') return false;
  const field = effect.right.args.length === 0 && !effect.right.initializer && variableOf(model, effect.left);
  return !!field && field.kind === 'field' && model.isUnityObject(field.type) === false && isSerialized(model, field);
}

function setsStatic(model: Model, effect: Effect): boolean {
  const variable = effect.kind === 'assignment' && variableOf(model, effect.left);
  return !!variable && 'isStatic' in variable && variable.isStatic;
}

/** Whether the loss shows: a static, a subscription, or a member that the subclass itself uses. */
function isMissed(model: Model, effect: Effect, subclass: TypeSymbol): boolean {
  if (effect.kind !== 'assignment' || effect.operator !== '=' || setsStatic(model, effect)) return true;
  const member = variableOf(model, effect.left);
  return subclass.declarations.some((part) =>
    descendants(part, 'name').some((use) => use.name === member?.name && variableOf(model, use) === member),
  );
}

/** Two effects are the same when they set the same variable or call the same method. */
function keyOf(model: Model, effect: Effect): unknown {
  const subject = effect.kind === 'assignment' ? effect.left : effect.callee;
  return model.symbolOf(subject) ?? textOf(subject);
}

/** A getter that finds the instance by itself does not need `Awake` to store it. */
function fillsLazySingleton(model: Model, effect: Effect): boolean {
  const members = effect.kind === 'assignment' ? (model.enclosingType(effect)?.members ?? []) : [];
  return members.some((member) => {
    const singleton = singletonOf(model, member);
    return singleton?.lazy && !singleton.creation && singleton.assignments.some(({ at }) => at === effect);
  });
}

/** A singleton that is not cleared still equals null once it is destroyed. */
function forgetsItself(model: Model, effect: Effect): boolean {
  const variable = effect.kind === 'assignment' && isNullLiteral(effect.right) && variableOf(model, effect.left);
  return !!variable && 'container' in variable && singletonOf(model, variable) !== undefined;
}

/** A subscription, or a reference that the base class's other code will rely on. */
function changesState(model: Model, effect: Effect): boolean {
  if (effect.kind !== 'assignment') return /^(Add|Remove)Listener$/.test(calleeName(effect) ?? '');
  const variable = variableOf(model, effect.left);
  return (
    variable?.kind === 'event' ||
    (!!variable && !isValueType(variable.type) && effect.left.kind === 'name' && !isNullLiteral(effect.right))
  );
}

function callBase(model: Model, node: MethodDeclaration, hidden: MethodSymbol): ProposedFix | undefined {
  if (hidden.accessibility === 'private' || !isNamed(hidden.type, 'System.Void')) return undefined;
  if (hidden.parameters.length > node.parameters.length) return undefined;
  const args = node.parameters
    .slice(0, hidden.parameters.length)
    .map(({ nameSpan }) => node.file.text.slice(nameSpan.start, nameSpan.end));
  const edits = insertFirstStatement(model, node, `base.${node.name}(${args.join(', ')});`);
  const isVirtual = hidden.modifiers.includes('virtual') || hidden.modifiers.includes('override');
  if (!edits || !isVirtual || node.modifiers.includes('override'))
    return edits && { safety: 'review', description: 'Call the base method', edits };

  const { returnType, file } = node;
  const access = hidden.modifiers.includes('sealed') ? undefined : hidden.accessibility;
  if (access !== 'public' && access !== 'protected') return undefined;
  if (!returnType || textOf(returnType) !== 'void' || hidden.parameters.length !== node.parameters.length)
    return undefined;
  const [written] = /(\b(public|protected|private|internal|virtual|async)\s+)*$/.exec(
    file.text.slice(node.start, returnType.start),
  )!;
  const modifiers = `${access} override ${node.modifiers.includes('async') ? 'async ' : ''}`;
  const signature = replace({ start: returnType.start - written.length, end: returnType.start }, modifiers);
  return { safety: 'review', description: 'Override and call the base method', edits: [signature, ...edits] };
}
