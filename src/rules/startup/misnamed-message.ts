import { distance } from 'fastest-levenshtein';
import { callersOf, isCodeEdge } from '../../analysis/call-graph/index.js';
import { replace } from '../../fixes/edits.js';
import { isCoroutine } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { MethodSymbol } from '../../semantics/symbols.js';
import {
  allInterfaces,
  derivesFrom,
  displayType,
  findMembers,
  hasUnknownBase,
  isNamed,
} from '../../semantics/types.js';
import type { MethodDeclaration } from '../../syntax/tree.js';
import { type Message, messageOf, messages, messagesNamed } from '../../unity/lifecycle/index.js';
import { code, defineRule, type Report } from '../rule.js';

export default defineRule({
  id: 'misnamed-message',
  family: 'startup',
  summary: 'A method that looks like a Unity message, but that Unity never calls',
  aliases: ['UNT0006', 'UNT0033', 'Unity.IncorrectMethodSignature'],
  guidance: {
    why: `Unity finds its messages by exact name and parameter type, not through an interface or an override. A wrong letter, or a 3D parameter on a 2D message, compiles and is simply never called. Nor does Unity run an \`Update\` or an \`Awake\` that returns \`IEnumerator\`.`,
    bad: `using UnityEngine;

public class Coin : MonoBehaviour
{
    void onTriggerEnter(Collider other) => Destroy(gameObject);
}
`,
    good: `using UnityEngine;

public class Coin : MonoBehaviour
{
    void OnTriggerEnter(Collider other) => Destroy(gameObject);
}
`,
    silence:
      'A method that code mentions, that has an attribute or that overrides or implements another is left alone. Silence it for a method that only an animation event or a `UnityEvent` calls.',
    links: [
      {
        title: 'UNT0033 Incorrect message case',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0033.md',
      },
      {
        title: 'UNT0006 Incorrect message signature',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0006.md',
      },
    ],
  },
  visit: {
    method(node, { model, report }) {
      const refused = isCoroutine(node) ? messageOf(model, node) : undefined;
      if (refused && isRefusedAsCoroutine(refused)) return report(coroutineReport(node));
      const alike = isFreeStanding(node) ? messagesLike(node) : [];
      const method = alike.length > 0 && !messageOf(model, node) ? model.declaredSymbol(node) : undefined;
      if (!method || hasUnknownBase(method.container) || method.parameters.some(({ type }) => type.kind !== 'named'))
        return;
      const received = alike.filter(({ host }) => derivesFrom(method.container, host));
      const sameName = received.find(({ name }) => name === node.name);
      if (sameName && (!node.name.startsWith('On') || takesBaseTypes(model, method, sameName))) return;
      const meant = sameName ? twinFor(method) : received.find((message) => fits(method, message));
      if (!sameName && !meant) return;
      const isTaken = findMembers(method.container, (meant ?? sameName!).name).some((other) => other !== method);
      if (isTaken || allInterfaces(method.container).some(({ symbol }) => symbol.membersNamed(node.name).length > 0))
        return;

      const expected = sameName?.parameters.map((type) => type.split('.').at(-1)).join(', ');
      const written = method.parameters.map(({ type }) => displayType(type)).join(', ');
      report({
        at: node,
        kind: sameName ? 'wrong-parameters' : 'wrong-name',
        title: `Unity never calls ${code(`${node.name}(${written})`)}`,
        message: `${sameName ? `The message is ${code(`${sameName.name}(${expected})`)}` : `The message is spelled \`${meant!.name}\``}, and Unity matches it exactly. No code calls this method either.`,
        symbol: node.name,
        fix: meant && {
          safety: 'review',
          description: `Rename it to \`${meant.name}\``,
          edits: [replace(node.nameSpan, meant.name)],
        },
        dropIf: { 'called-by-code': () => callersOf(model, node).some(isCodeEdge) },
      });
    },
  },
});

/** Of the other messages that are not listed as coroutines, it is not known what Unity does. */
function isRefusedAsCoroutine({ canBeCoroutine, phase, host }: Message): boolean {
  return !canBeCoroutine && host === 'UnityEngine.MonoBehaviour' && ['startup', 'frame', 'teardown'].includes(phase);
}

function coroutineReport(node: MethodDeclaration): Report {
  return {
    at: node,
    kind: 'cannot-be-coroutine',
    title: `${code(node.name)} cannot be a coroutine`,
    message: `It returns \`IEnumerator\`, which Unity accepts for \`Start\` and for events, but not for ${code(node.name)}. Unity logs a script error, and the code does not run.`,
    symbol: node.name,
  };
}

function isFreeStanding({
  form,
  modifiers,
  attributes,
  explicitInterface,
  typeParameters,
  body,
}: MethodDeclaration): boolean {
  const isBound = ['static', 'override', 'virtual', 'partial'].some((modifier) => modifiers.includes(modifier));
  return (
    form === 'method' && !!body && !isBound && !explicitInterface && attributes.length + typeParameters.length === 0
  );
}

const sortedLetters = (name: string): string => [...name].sort().join('');

/** A public method may be wired up in the Inspector, so there only the case of an `On…` name raises a doubt. */
function messagesLike({ name, modifiers }: MethodDeclaration): readonly Message[] {
  const isPublic = modifiers.includes('public');
  const sameLetters = messagesNamed(name);
  if (sameLetters.length > 0) return isPublic && !/^on/i.test(name) ? [] : sameLetters;
  if (isPublic || name.length < 8) return [];
  const isSlip = (meant: string): boolean =>
    Math.abs(meant.length - name.length) <= 1 &&
    distance(meant, name) <= (sortedLetters(meant) === sortedLetters(name) ? 2 : 1);
  return /[\d_]$|^_/.test(name)
    ? []
    : messages.filter((message) => message.name[0] === name[0] && isSlip(message.name));
}

function fits({ parameters }: MethodSymbol, message: Message): boolean {
  if (parameters.length === 0) return true;
  return (
    parameters.length === message.parameters.length &&
    parameters.every(({ type }, at) => isNamed(type, message.parameters[at]!))
  );
}

/** The 2D message for a 3D one, or the reverse, if the parameters are that one's. */
function twinFor(method: MethodSymbol): Message | undefined {
  const { name } = method;
  return messagesNamed(name.endsWith('2D') ? name.slice(0, -2) : `${name}2D`).find((twin) => fits(method, twin));
}

function takesBaseTypes(model: Model, { parameters }: MethodSymbol, message: Message): boolean {
  const accepts = ({ type }: MethodSymbol['parameters'][number], at: number): boolean =>
    type.kind === 'named' && derivesFrom(model.findType(message.parameters[at]!), type.symbol.fullName);
  return parameters.length === message.parameters.length && parameters.every(accepts);
}
