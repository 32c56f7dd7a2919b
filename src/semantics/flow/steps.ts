import type { Expression, Node, Pattern } from '../../syntax/tree.js';

/** What happens at one point of a body. */
export type Effect =
  /** An expression, after its operands; also a local's declaration, a `yield return` and the head of a `foreach`. */
  | { readonly kind: 'evaluate'; readonly node: Node }
  /** The branch on which a condition had this outcome. `!`, `&&` and `||` are already taken apart. */
  | { readonly kind: 'condition'; readonly node: Expression; readonly outcome: boolean }
  /** A branch of the test that `?.`, `??` and `??=` make. */
  | { readonly kind: 'nullTest'; readonly node: Expression; readonly isNull: boolean }
  /** The branch on which a `switch` operand did or did not match a label. */
  | { readonly kind: 'match'; readonly node: Expression; readonly pattern: Pattern; readonly outcome: boolean }
  /** Nothing happens: paths meet or part, or a statement begins. */
  | { readonly kind: 'join' };

/** `rank` is its index in its graph's `steps`, or -1 if it cannot be reached. */
export type Step = Effect & { readonly next: Step[]; rank: number };

/** Makes steps, and remembers which belong to each node. A graph is built backwards, from its exit. */
export class StepFactory {
  readonly stepsByNode = new Map<Node, Step[]>();
  /** Where an exception goes from the code being built; undefined when it leaves the body. */
  handler: Step | undefined;

  branch(effect: Effect, next: Step): Step {
    // V8 is slow to build an object that starts with a spread and then grows.
    return { next: [next], rank: -1, ...effect };
  }

  join(...next: Step[]): Step {
    return { kind: 'join', next, rank: -1 };
  }

  evaluate(node: Node, next: Step): Step {
    return this.register(node, { kind: 'evaluate', node, next: [next], rank: -1 });
  }

  /** A point from which an exception may lead to the handler. */
  mayThrow(next: Step): Step {
    return this.handler ? this.join(next, this.handler) : this.join(next);
  }

  throws(): Step {
    return this.handler ? this.join(this.handler) : this.join();
  }

  register(node: Node, step: Step): Step {
    const known = this.stepsByNode.get(node);
    if (known) known.push(step);
    else this.stepsByNode.set(node, [step]);
    return step;
  }
}
