// What all uses of a name in a string share.
import { distance } from 'fastest-levenshtein';
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Model } from '../../semantics/model.js';
import { usesIn } from '../../semantics/references.js';
import { variableOf } from '../../semantics/variables.js';
import { withWrappers } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { ancestor, walk } from '../../syntax/walk.js';
import { isNullChecked } from '../null-flow/index.js';

export interface NameUse {
  /** The expression that gives the name. */
  readonly node: Expression;
  readonly name: string;
  /** An existing name that was probably meant. */
  readonly nearest: string | undefined;
}

/** Whether the call is bound to a member of one of the engine's types, whichever overload is meant. */
export function isEngineCall(model: Model, call: Invocation, ...owners: string[]): boolean {
  const calls = model.possibleCallsOf(call);
  return calls.length > 0 && calls.every(({ method }) => owners.includes(method.container.fullName));
}

/** The expression itself, and the later reads in its member of the variable that takes its value. */
export function readsOfResult(model: Model, result: Expression): Expression[] {
  let outer = withWrappers(result);
  while (outer.parent?.kind === 'cast' || outer.parent?.kind === 'as') outer = withWrappers(outer.parent);
  const { parent } = outer;
  const isAssigned = parent?.kind === 'assignment' && parent.right === outer;
  const taker = isAssigned
    ? variableOf(model, parent.left)
    : parent?.kind === 'variable' && model.declaredSymbol(parent);
  const scope = ancestor(result, 'method', 'property') ?? ancestor(result, 'type');
  const later = taker && 'name' in taker && scope ? usesIn(scope, taker.name) : [];
  return [result, outer, ...later.filter((use) => use.start >= result.end && model.symbolOf(use) === taker)];
}

/** Code that tests the result expects that the name may be absent. */
export function isResultTested(model: Model, call: Invocation): boolean {
  return readsOfResult(model, call).some((read) => isNullChecked(model, read));
}

/** The name that differs only in case and spacing, or by a slip of the keys. Names that differ in a number are others. */
export function nearMissOf(name: string, known: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_]/g, '');
  const digits = (text: string): string => text.replace(/\D/g, '');
  const typed = plain(name.slice(0, 200));
  const allowed = Math.min(2, Math.floor((typed.length - typed.lastIndexOf('/') - 1) / 4));
  const near = [...new Set(known)]
    .filter((other) => digits(other) === digits(name))
    .map((other) => ({ other, cost: distance(typed, plain(other)) }))
    .filter(({ cost }) => cost <= allowed)
    .sort((a, b) => a.cost - b.cost);
  return near[0]?.cost === near[1]?.cost ? undefined : near[0]!.other;
}

/** The faults that the head has and the base has not, in those of the files that the change leaves as they were. */
export function namesBrokenBy<Fault extends NameUse>(
  { base, model }: ChangeContext,
  paths: Iterable<string>,
  faultsAt: (model: Model, node: Node) => readonly Fault[],
): Fault[] {
  const faultsIn = (side: Model, path: string): Fault[] => {
    const found: Fault[] = [];
    const root = side.file(path)?.root;
    if (root) walk(root, (node) => void found.push(...faultsAt(side, node)));
    return found;
  };
  return [...new Set(paths)]
    .filter((path) => base.snapshot.entry(path)?.id === model.snapshot.entry(path)?.id)
    .flatMap((path) => {
      const faults = faultsIn(model, path);
      const old = new Set(faults.length > 0 ? faultsIn(base, path).map(({ node }) => node.start) : []);
      return faults.filter(({ node }) => !old.has(node.start));
    });
}
