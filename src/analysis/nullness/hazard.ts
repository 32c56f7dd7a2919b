import type { Conditions } from '../../diagnostics/report.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import type { Expression, Node } from '../../syntax/tree.js';
import type { Use } from '../null-flow/index.js';

/** Where a null comes from. */
export interface Origin {
  readonly kind:
    /** A member is set back to null, or its object is destroyed. */
    | 'reset'
    | 'destroyed'
    /** The same, by a method or setter that has just been called. */
    | 'emptied'
    /** A member that is not stored is set only by a message of the editor. */
    | 'editor'
    /** A member has no value until a method gives it one, or gets one at start-up only under a condition. */
    | 'late'
    | 'sometimes'
    /** A member is read by code that runs before the code that sets it. */
    | 'early'
    | 'injected'
    /** A field is filled by the getter of a property. */
    | 'lazy'
    /** A member gets its first value from something that may be null. */
    | 'given'
    /** A static that an object fills with itself. */
    | 'singleton'
    /** An Inspector slot that an asset leaves empty. */
    | 'slot'
    | 'annotated'
    | 'returned'
    | 'library'
    | 'cast'
    /** Null is put into a collection. */
    | 'stored';
  readonly at?: Node | undefined;
  readonly asset?: { readonly path: string; readonly line: number };
  /** For `library`, what completes "gives null …". */
  readonly when?: string;
}

export interface UncheckedUse extends Use {
  /** Whether a `catch` or some of the callers guard it, so that less harm is shown. */
  readonly isPartlyGuarded?: boolean;
}

/** Why a value may be null, and the kind of evidence that this is. */
export interface Verdict {
  readonly kind: string;
  readonly origin: Origin;
  /** Where other code allows for null. */
  readonly checks?: readonly Expression[];
  readonly lowerIf?: Conditions;
  readonly dropIf?: Conditions;
}

/** A use of a value that may be null. */
export interface Hazard extends Verdict {
  /** What yields the value: a member, a call or a collection. */
  readonly source: Expression;
  readonly symbol: MemberSymbol | undefined;
  readonly use: UncheckedUse;
}
