import type { StoredName } from '../../assets/stored-names.js';
import type { Body } from '../../semantics/flow/index.js';
import type { Expression, FunctionNode, Node } from '../../syntax/tree.js';
import type { Message, Phase } from '../../unity/lifecycle/index.js';

/** A place in the project's code that calls a function, or hands it to something that will. */
export interface CodeEdge {
  /**
   * `dispatch` goes through a base class or an interface. `subscription` is `e += F` or `AddListener(F)`, and `delegate`
   * any other lambda or method group. `name` is a string or a `nameof`, as in `Invoke("F", 1)`.
   */
  readonly kind: 'call' | 'accessor' | 'constructor' | 'dispatch' | 'delegate' | 'subscription' | 'name';
  /** The invocation, the `new`, the use of a property, the delegate or the name. */
  readonly site: Expression;
  /** The function or the initializer that holds the site. Undefined in an attribute or a default value. */
  readonly caller: Body | undefined;
  readonly callee: FunctionNode;
  /** Whether `this` is the same object on both sides. */
  readonly onThis: boolean;
  /** Set if the callee does not run as part of the caller, but when an event is raised or a timer ends. */
  readonly phase?: Phase | undefined;
  /** The site has the callee's name, but could not be resolved, so it may mean another function. */
  readonly isUnresolved?: boolean;
}

/** A call from code that is not in the repository. */
export interface ExternalEdge {
  /**
   * A `message` is found by its name, as `Update` is. `framework` is an override of an outside member, or a method that an
   * attribute marks. The compiler makes `implicit` calls: of initializers, operators, `GetEnumerator` and the like.
   */
  readonly kind: 'message' | 'framework' | 'implicit';
  /** The callee's declaration. */
  readonly site: Node;
  readonly callee: Body;
  readonly phase: Phase | undefined;
  readonly message?: Message;
}

/** An asset that stores the function's name. */
export interface AssetEdge {
  readonly kind: StoredName['kind'];
  readonly site: { readonly path: string; readonly line: number };
  readonly callee: FunctionNode;
  readonly phase: 'event';
}

export type Edge = CodeEdge | ExternalEdge | AssetEdge;

export function isCodeEdge(edge: Edge): edge is CodeEdge {
  return 'caller' in edge;
}
