// Methods and fields that are named in a string: `Invoke`, `StartCoroutine`, `SendMessage` and `FindProperty`.
import { scriptClassIn } from '../../assets/scripts.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import { constantTextOf } from '../../semantics/constant-text.js';
import type { Model } from '../../semantics/model.js';
import type { MemberSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, findMembers, hasUnknownBase } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { messagesNamed } from '../../unity/lifecycle/index.js';
import { callsByName } from '../call-graph/index.js';
import { isDeclaredAnywhere } from '../inspector-calls/index.js';
import { areFieldsKnown } from '../stored-data/index.js';
import { changedTypes, formerNamesOf, storedNameOf, storedMembersOf } from '../stored-data/index.js';
import { isEngineCall, isResultTested, type NameUse, nearMissOf } from './uses.js';

export interface MemberFault extends NameUse {
  readonly api: string;
  /** The class that lacks it. A message can go to any. */
  readonly owner: TypeSymbol | undefined;
  /** A member of that name which cannot serve: a method that takes parameters, or a field that is not serialized. */
  readonly unfit?: MemberSymbol | undefined;
}

type Lack = Pick<MemberFault, 'owner' | 'nearest' | 'unfit'>;
type Judge = (model: Model, call: Invocation, name: string) => Lack | undefined;

const judges = new Map<string, Judge>([
  ...Array.from(
    callsByName,
    ([api, { isOnReceiver }]) => [api, isOnReceiver ? lackOfOwnMethod : lackOfReceiver] as const,
  ),
  ...['CancelInvoke', 'IsInvoking', 'StopCoroutine'].map((api) => [api, lackOfOwnMethod] as const),
  ['FindProperty', lackOfField],
]);

export function memberFaultsAt(model: Model, call: Node): MemberFault[] {
  if (call.kind !== 'invocation') return [];
  const api = calleeName(call) ?? '';
  const judge = judges.get(api);
  const node = judge && call.args[0]?.expression;
  const name = node && constantTextOf(model, node);
  const lack = name ? judge(model, call, name) : undefined;
  return lack ? [{ node: node!, name: name!, api, ...lack }] : [];
}

const methodsOf = (type: TypeSymbol): MemberSymbol[] =>
  baseChain(type).flatMap(({ declarations, members }) =>
    declarations.length > 0 ? members.filter((member) => member.kind === 'method' && member.form === 'method') : [],
  );

const isWhole = (type: TypeSymbol): boolean =>
  !hasUnknownBase(type) &&
  baseChain(type).every(({ declarations }) => declarations.every(({ incomplete }) => !incomplete));

function classOf(model: Model, expression: Expression): TypeSymbol | undefined {
  const type = model.typeOf(expression);
  return type.kind === 'named' ? type.symbol : undefined;
}

function lackOfOwnMethod(model: Model, call: Invocation, name: string): Lack | undefined {
  if (!isEngineCall(model, call, 'UnityEngine.MonoBehaviour')) return undefined;
  const { callee } = call;
  const owner =
    callee.kind === 'member' && callee.target.kind !== 'base'
      ? classOf(model, callee.target)
      : model.enclosingType(call);
  if (!owner?.declarations[0]) return undefined;
  const needsNoParameters = /^Invoke/.test(calleeName(call)!);
  const named = (type: TypeSymbol): MemberSymbol[] => findMembers(type, name).filter(({ kind }) => kind === 'method');
  const lacks = (type: TypeSymbol): boolean =>
    isWhole(type) &&
    named(type).every(
      (method) =>
        needsNoParameters && method.kind === 'method' && method.parameters.some(({ isOptional }) => !isOptional),
    );
  // The object may be of a subclass.
  if (!lacks(owner) || !model.subtypesOf(owner).every(lacks)) return undefined;
  const [unfit] = named(owner);
  return {
    owner,
    unfit,
    nearest: unfit
      ? undefined
      : nearMissOf(
          name,
          methodsOf(owner).map((method) => method.name),
        ),
  };
}

/** The engine's components take messages too. */
const engineReceivers = [
  'MonoBehaviour',
  'AudioSource',
  'Animation',
  'Animator',
  'ParticleSystem',
  'Rigidbody',
  'Transform',
];

function lackOfReceiver(model: Model, call: Invocation, name: string): Lack | undefined {
  if (!isEngineCall(model, call, 'UnityEngine.GameObject', 'UnityEngine.Component')) return undefined;
  const isOption = ({ expression }: Invocation['args'][number]): boolean =>
    classOf(model, expression)?.name === 'SendMessageOptions' && !/\.RequireReceiver$/.test(textOf(expression));
  const isOfEngine = engineReceivers.some((receiver) => {
    const type = model.findType(`UnityEngine.${receiver}`);
    return type && findMembers(type, name).length > 0;
  });
  if (call.args.some(isOption) || isOfEngine || messagesNamed(name).length > 0 || isDeclaredAnywhere(model, name))
    return undefined;
  return { owner: undefined, nearest: undefined };
}

const engineField =
  /^m_(Script|Enabled|Name|GameObject|\w*HideFlags|EditorClassIdentifier|Prefab\w+|CorrespondingSourceObject)$/;

function lackOfField(model: Model, call: Invocation, path: string): Lack | undefined {
  const { callee } = call;
  if (callee.kind !== 'member' || !/^((this|base)\.)?serializedObject$/.test(textOf(callee.target))) return undefined;
  const inspected = model.symbolOf(callee.target);
  if (inspected?.kind !== 'property' || inspected.container.fullName !== 'UnityEditor.Editor') return undefined;
  const [name = ''] = path.split('.');
  const editor = model.enclosingType(call)!;
  const owner = inspectedBy(model, editor);
  if (!owner || engineField.test(name) || isResultTested(model, call)) return undefined;

  const fieldOf = (type: TypeSymbol): MemberSymbol | undefined =>
    findMembers(type, name).find(({ kind }) => kind === 'field');
  const storedNames = (type: TypeSymbol): string[] => storedMembersOf(model, type).map(storedNameOf);
  // An attribute that we do not know may serialize it.
  const mayBeStored = (field: MemberSymbol | undefined): boolean =>
    field !== undefined && (field.accessibility === 'public' || field.attributes.length > 0);
  const lacks = (type: TypeSymbol | undefined): boolean =>
    type !== undefined && areFieldsKnown(type) && !storedNames(type).includes(name) && !mayBeStored(fieldOf(type));
  const others = (): (TypeSymbol | undefined)[] => [
    ...model.subtypesOf(owner),
    ...model.subtypesOf(editor).flatMap((heir) => inspectedBy(model, heir) ?? []),
  ];
  if (!lacks(owner) || !others().every(lacks)) return undefined;
  const unfit = fieldOf(owner);
  const renamed = storedMembersOf(model, owner).find((member) => formerNamesOf(member).includes(name));
  const nearest = renamed ? storedNameOf(renamed) : nearMissOf(name, storedNames(owner));
  return { owner, unfit, nearest: unfit || name !== path ? undefined : nearest };
}

function inspectedBy(model: Model, editor: TypeSymbol): TypeSymbol | undefined {
  const argument = editor.attributes.find(({ name }) => name === 'CustomEditor')?.node?.args[0]?.expression;
  const type = argument?.kind === 'typeOperator' && argument.type ? model.resolveType(argument.type) : undefined;
  return type?.kind === 'named' && type.symbol.declarations.length > 0 ? type.symbol : undefined;
}

/** The scripts that may name, in a string, a member that the change removes or declares anew; each name with its class. */
export function pathsNamingLostMembers(context: ChangeContext): {
  paths: string[];
  ownerOf: Map<string, TypeSymbol | string>;
} {
  const { base, model, changes } = context;
  const ownerOf = new Map<string, TypeSymbol | string>();
  const headOf = (member: MemberSymbol): string =>
    [
      member.name,
      member.accessibility,
      member.attributes.length,
      member.kind === 'method' && member.parameters.length,
    ].join();
  for (const { before, after } of changedTypes(context)) {
    const kept = new Set(after.members.map(headOf));
    for (const member of before.members) if (!kept.has(headOf(member))) ownerOf.set(member.name, after);
  }
  for (const { basePath, headPath } of changes) {
    if (headPath !== undefined || !basePath?.endsWith('.cs')) continue;
    for (const { name } of scriptClassIn(base, basePath)?.members ?? []) ownerOf.set(name, basePath);
  }
  const callers = new Set(ownerOf.size > 0 ? [...judges.keys()].flatMap((api) => model.pathsMentioning(api)) : []);
  const quotes = (path: string, name: string): boolean =>
    callers.has(path) && Buffer.from(model.snapshot.read(path) ?? []).includes(`"${name}`);
  const paths = [...ownerOf.keys()].flatMap((name) => model.pathsMentioning(name).filter((path) => quotes(path, name)));
  return { paths, ownerOf };
}
