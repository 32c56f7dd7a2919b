// Where formatted text ends up.
import { mentionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { hasAttribute } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Assignment, Expression, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { isCheapToTrace } from '../call-graph/index.js';
import { calleeOf, type CallNode, callOn, callTaking, ownersOf, wordsOf } from './callees.js';
import { isTypedByUser, placeWrittenBy } from './channels.js';
import { isShown, writesToLog } from './display.js';
import { constantText } from './formats.js';
import { namesCurrentCulture, parseSiteOf } from './parse-sites.js';
import { type Carrier, followText } from './text-flow.js';

export type Destination =
  | { readonly kind: 'stored'; readonly node: Node; readonly place: string; readonly through: readonly CallNode[] }
  | { readonly kind: 'parsed'; readonly node: Node; readonly inCurrentCulture: boolean }
  | { readonly kind: 'unknown' | 'harmless' };

const harmless: Destination = { kind: 'harmless' };
const unknown: Destination = { kind: 'unknown' };
const serializing = ['JsonProperty', 'JsonPropertyName', 'XmlAttribute', 'XmlElement', 'XmlText', 'DataMember'];

/** The use of the text that matters most: that it leaves the program, or is parsed, or cannot be followed. */
export function destinationOf(model: Model, text: Expression): Destination {
  const found: Destination[] = [];
  const isComplete = followText(model, text, (carrier) => {
    const destination = destinationAt(model, carrier);
    if (destination) found.push(destination);
    return destination !== undefined || found.some(({ kind }) => kind === 'stored');
  });
  const hazard = found.find(({ kind }) => kind === 'stored') ?? found.find(({ kind }) => kind === 'parsed');
  if (hazard) return hazard;
  if (found.includes(unknown)) return unknown;
  // Text that is seen to be displayed is taken to be for display, unless it is a serializer's output.
  return isComplete || (found.includes(harmless) && !isInSerializer(text)) ? harmless : unknown;
}

function isInSerializer(node: Node): boolean {
  return wordsOf(ancestor(node, 'type')?.name ?? '').some((word) => /^(?:json|xml|csv|yaml|seriali[sz]er)$/.test(word));
}

function destinationAt(model: Model, carrier: Carrier): Destination | undefined {
  const { node, isOwner } = carrier;
  const call = callTaking(node);
  const assignment = node.parent?.kind === 'assignment' && node.parent.right === node ? node.parent : undefined;
  if (isOwner) return call && serializedBy(model, call, carrier);
  if (isShown(node)) return (assignment && parsedFromControl(model, assignment)) ?? harmless;
  if (call) return passedTo(model, call, carrier);
  if (assignment) return assignedTo(model, assignment, carrier);
  return mendsDecimalMark(model, node) ? harmless : undefined;
}

function serializedBy(model: Model, call: CallNode, { calls }: Carrier): Destination | undefined {
  const callee = calleeOf(model, call);
  const place = /^(?:Serialize|ToJson)/.test(callee.name) ? placeWrittenBy(callee) : undefined;
  return place ? { kind: 'stored', node: call, place, through: calls } : undefined;
}

function passedTo(model: Model, call: CallNode, { node, calls }: Carrier): Destination | undefined {
  const parse = call.kind === 'invocation' ? parseSiteOf(model, call) : undefined;
  if (parse) {
    return {
      kind: 'parsed',
      node: call,
      inCurrentCulture: parse.usesCurrentCulture || namesCurrentCulture(parse.provider),
    };
  }
  const callee = calleeOf(model, call);
  const place = placeWrittenBy(callee);
  if (!place) return undefined;
  if (writesToLog(model, call)) return harmless;
  const isFileName = callee.owners.includes('File') && call.args[0]?.expression === node;
  return isFileName ? unknown : { kind: 'stored', node: call, place, through: calls };
}

function assignedTo(model: Model, assignment: Assignment, { calls }: Carrier): Destination | undefined {
  const target = unwrap(assignment.left);
  const variable = variableOf(model, target);
  let place =
    variable && variable.kind !== 'local' && hasAttribute(variable, ...serializing) ? 'serialized data' : undefined;
  let object = target.kind === 'member' || target.kind === 'element' ? target.target : initializedObject(assignment);
  // In `ini[section][key]` of a library without a table, only `ini` has a type.
  while (object?.kind === 'element' && ownersOf(model, object).length === 0) object = object.target;
  if (object)
    place ??= placeWrittenBy({ name: 'name' in target ? target.name : '[]', owners: ownersOf(model, object) });
  if (place) return { kind: 'stored', node: assignment, place, through: calls };
  // The name of an object in a scene is a label for the editor.
  const isEngineName = variable?.name === 'name' && !variable.declaration;
  return isEngineName ? harmless : undefined;
}

function initializedObject({ parent }: Assignment): Expression | undefined {
  return parent?.kind === 'initializer' && parent.parent?.kind === 'new' ? parent.parent : undefined;
}

/** Text in an input control is shown, but it is also read back: a hazard if that is done in another culture. */
function parsedFromControl(model: Model, { left }: Assignment): Destination | undefined {
  if (left.kind !== 'member' || !isTypedByUser({ name: left.name, owners: ownersOf(model, left.target) }))
    return undefined;
  const control = variableOf(model, left.target);
  if (!control || !isCheapToTrace(model, control)) return undefined;
  let mismatch: Destination | undefined;
  for (const { parent } of mentionsOf(model, control)) {
    if (parent?.kind !== 'member' || parent.name !== left.name) continue;
    followText(model, parent, (carrier) => {
      const call = callTaking(carrier.node);
      const use = call && passedTo(model, call, carrier);
      if (use?.kind === 'parsed' && !use.inCurrentCulture) mismatch ??= use;
      return use !== undefined;
    });
  }
  return mismatch;
}

/** `text.Replace(',', '.')` */
function mendsDecimalMark(model: Model, text: Expression): boolean {
  const call = callOn(text);
  if (call?.callee.kind !== 'member' || call.callee.name !== 'Replace') return false;
  return call.args.map(({ expression }) => constantText(model, expression)).join('') === ',.';
}
