// When, in the life of its own object, a piece of code runs.
import { assignmentsTo, type Body } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { Node } from '../../syntax/tree.js';
import { bodyOf, type CodeEdge, type EntryPoint, entryPointsOf, memberOf, runsOnlyIn } from '../call-graph/index.js';
import { constantOf, type Store } from '../null-flow/index.js';

export interface Occasion extends Pick<EntryPoint, 'phase' | 'path'> {
  /** The name of the Unity message that starts it. */
  readonly message?: string | undefined;
}

/** A plain object's life begins and ends in these, whoever calls them. */
function phaseOfLife(body: Body): Occasion['phase'] | undefined {
  if (body.kind !== 'method') return undefined;
  if (body.form === 'constructor') return 'startup';
  return body.form === 'destructor' || body.name === 'Dispose' ? 'teardown' : undefined;
}

const occasionsOfBody = memoized((model, start: Body): readonly Occasion[] => {
  const phase = phaseOfLife(start);
  if (phase) return [{ phase, path: [] }];
  const occasions: Occasion[] = [];
  const follow = ({ caller, callee, onThis }: CodeEdge): boolean => {
    if (phaseOfLife(callee)) return false;
    const member = memberOf(model, callee);
    const isOwn = onThis || (!!member?.isStatic && member.container === model.enclosingType(caller!));
    // The start-up of another object can come at any time in the life of this one.
    if (!isOwn) occasions.push({ phase: 'unknown', path: [] });
    return isOwn;
  };
  for (const { body, trigger, phase, path } of entryPointsOf(model, start, { follow })) {
    const message = trigger?.kind === 'message' ? trigger.message?.name : undefined;
    occasions.push({ phase: phaseOfLife(body) ?? phase, message, path });
  }
  return occasions;
});

/** The entry points that lead to the node on the same object. */
export function occasionsOf(model: Model, node: Node): readonly Occasion[] {
  const body = bodyOf(node);
  return body ? occasionsOfBody(model, body) : [{ phase: 'startup', path: [] }];
}

export function canRunAt(model: Model, node: Node, phase: Occasion['phase']): boolean {
  return occasionsOf(model, node).some((occasion) => occasion.phase === phase);
}

/** Each of `when` is a phase or the name of a message. */
export function runsOnlyAt(model: Model, node: Node, ...when: string[]): boolean {
  const occasions = occasionsOf(model, node);
  return (
    occasions.length > 0 && occasions.every(({ phase, message = '' }) => when.includes(phase) || when.includes(message))
  );
}

/** Whether the node runs only as its object ends, or the one that owns it. */
export function runsAtTheEnd(model: Model, node: Node): boolean {
  return runsOnlyAt(model, node, 'teardown') || runsOnlyIn(model, node, 'teardown');
}

/** The write in `Start`, when no other code gives the member a value. */
export const startOnlyWrite = memoized((model, member: Store): Node | undefined => {
  if (!member.declaration || member.attributes.length > 0) return undefined;
  const writes = assignmentsTo(model, member).filter(({ value }) => !value || constantOf(value) !== false);
  const isInStart = (write: Node): boolean =>
    canRunAt(model, write, 'startup') && runsOnlyAt(model, write, 'Start', 'unknown', 'event', 'frame');
  return writes.every(({ at }) => isInStart(at)) ? writes[0]?.at : undefined;
});
