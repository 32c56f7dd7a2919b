import type { Model } from '../../../semantics/model.js';
import type { MethodSymbol, Type, TypeSymbol } from '../../../semantics/symbols.js';
import { allInterfaces, baseChain, isNamed, nullableUnderlying } from '../../../semantics/types.js';
import type { Node } from '../../../syntax/tree.js';
import type { Path } from './path.js';
import { Stop, term, TRUE, type Value } from './values.js';

export interface Frame {
  readonly method: MethodSymbol;
  /** The receiver and the arguments, as one text. */
  readonly inputs: string;
  /** The call that opened it; undefined for the method on trial. */
  readonly site: Node | undefined;
  readonly self: Value | undefined;
  /** By declaration. */
  readonly variables: Map<Node, Value>;
}

/** The state of one run of a trial, and what it knows about values. */
export class Machine {
  readonly frames: Frame[] = [];
  depth = 0;
  steps = 0;

  constructor(
    readonly model: Model,
    readonly type: TypeSymbol,
    readonly path: Path,
  ) {}

  get frame(): Frame {
    return this.frames.at(-1)!;
  }

  thrown(cause: 'null' | 'cast' | 'throw', at: Node): Stop {
    return new Stop({ is: 'throws', cause, trail: [...this.frames.flatMap(({ site }) => site ?? []), at] });
  }

  isTrue(value: Value): boolean {
    return value.is === 'bool' ? value === TRUE : this.path.decide(value.key);
  }

  areIdentical(left: Value, right: Value): boolean {
    if (left.is !== 'term' && right.is !== 'term') return left.key === right.key;
    return this.path.decide(`identical(${[left.key, right.key].sort().join()})`);
  }

  isInstanceOf(value: Value, type: Type): boolean {
    const tested = nullableUnderlying(type) ?? type;
    if (value.is === 'null') return false;
    if (value.is === 'foreign') return isNamed(tested, 'System.Object');
    if (value.is === 'instance' && tested.kind === 'named') {
      if (this.isOwnOrBase(tested)) return true;
      const canBeSubtype = tested.symbol.keyword === 'interface' || baseChain(tested.symbol).includes(this.type);
      if (!canBeSubtype) return false;
    }
    return this.path.decide(`is(${value.key},${tested.kind === 'named' ? tested.symbol.fullName : tested.kind})`);
  }

  /** An instance that a user-defined conversion turns into something else is no longer known. */
  converted(value: Value, type: Type): Value {
    return value.is === 'instance' && type.kind === 'named' && !this.isOwnOrBase(type)
      ? term('converted', value)
      : value;
  }

  private isOwnOrBase({ symbol }: Type & { kind: 'named' }): boolean {
    return baseChain(this.type).includes(symbol) || allInterfaces(this.type).some((each) => each.symbol === symbol);
  }
}
