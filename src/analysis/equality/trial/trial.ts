import type { Model } from '../../../semantics/model.js';
import type { MethodSymbol, TypeSymbol } from '../../../semantics/symbols.js';
import { Machine } from './machine.js';
import { explore, type Exploration, type Path } from './path.js';
import { invoke } from './statements.js';
import { FIRST, Stop, type ComparedMember, type Ending, type Value } from './values.js';

/** Runs a method of `type` along one path. An instance method runs on `FIRST`. */
export function runOnce(
  model: Model,
  type: TypeSymbol,
  method: MethodSymbol,
  args: readonly Value[],
  path: Path,
): Ending {
  const machine = new Machine(model, type, path);
  try {
    return { is: 'returns', value: machine.isTrue(invoke(machine, method, method.isStatic ? undefined : FIRST, args)) };
  } catch (stop) {
    if (stop instanceof Stop) return stop.ending;
    throw stop;
  }
}

export function runAll(
  model: Model,
  type: TypeSymbol,
  method: MethodSymbol,
  args: readonly Value[],
): Exploration<Ending> {
  return explore((path) => runOnce(model, type, method, args, path));
}

/** The ways of this kind in which the method is sure to end for some such inputs. */
export function provenEndings<Kind extends Ending['is']>(
  { runs }: Exploration<Ending>,
  kind: Kind,
): Extract<Ending, { is: Kind }>[] {
  return runs.flatMap(({ path, result }) =>
    path.isCertain && result.is === kind ? [result as Extract<Ending, { is: Kind }>] : [],
  );
}

/** The runs that say "equal", or that may. */
export function acceptingRuns({ runs }: Exploration<Ending>): Path[] {
  return runs
    .filter(({ result }) => result.is === 'unsure' || (result.is === 'returns' && result.value))
    .map(({ path }) => path);
}

/** The members that are equal whenever the comparison holds. A hash of any of them agrees with the comparison. */
export function requiredMembers(comparison: Exploration<Ending>): ComparedMember[] {
  const [first, ...others] = comparison.isExhaustive ? acceptingRuns(comparison) : [];
  const required = [...(first?.equalMembers ?? [])].filter(([key]) =>
    others.every(({ equalMembers }) => equalMembers.has(key)),
  );
  return required.map(([, member]) => member);
}
