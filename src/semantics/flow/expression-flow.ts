import { previousLink, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node, Pattern, SwitchExpression } from '../../syntax/tree.js';
import type { Step, StepFactory } from './steps.js';

/** Builds the steps of expressions. Each method takes the step that follows and returns the first one. */
export class ExpressionFlow {
  constructor(private readonly steps: StepFactory) {}

  /** Loops down the first operand, which can be thousands deep, and recurses only into the others. */
  value(root: Expression, after: Step): Step {
    let next = after;
    let afterChain = after;
    for (let node: Expression | undefined = root; node;) {
      if (node.kind === 'throwExpression') next = this.steps.throws();
      else if (node.kind === 'await' || node.kind === 'invocation') next = this.mayThrow(next);
      next = this.steps.evaluate(node, next);

      if (node.kind === 'binary' && (node.operator === '&&' || node.operator === '||')) {
        return this.condition(node, next, next);
      }
      if (node.kind === 'conditional') {
        return this.condition(node.condition, this.value(node.whenTrue, next), this.value(node.whenFalse, next));
      }
      if (node.kind === 'switchExpression') return this.switchExpression(node, next);

      const [first, ...others]: readonly Expression[] = operandsOf(node);
      const done = next;
      next = this.values(others, next);
      if (first && isCoalescing(node)) {
        next = this.nullTest(first, next, node.kind === 'assignment' ? done.next[0]! : done);
      } else if (first && 'conditional' in node && node.conditional) {
        next = this.nullTest(first, afterChain, next);
      }
      if (first !== previousLink(node)) afterChain = next;
      node = first;
    }
    return next;
  }

  values(expressions: readonly Expression[], after: Step): Step {
    return expressions.reduceRight((next, expression) => this.value(expression, next), after);
  }

  condition(root: Expression, whenTrue: Step, whenFalse: Step): Step {
    for (let node = unwrap(root); ;) {
      if (node.kind === 'unary' && node.operator === '!') {
        [whenTrue, whenFalse] = [whenFalse, whenTrue];
        node = unwrap(node.operand);
      } else if (node.kind === 'binary' && (node.operator === '&&' || node.operator === '||')) {
        const right = this.condition(node.right, whenTrue, whenFalse);
        if (node.operator === '&&') whenTrue = right;
        else whenFalse = right;
        node = unwrap(node.left);
      } else {
        return this.simpleCondition(node, whenTrue, whenFalse);
      }
    }
  }

  /** One label of a `switch`, with its `when` clause. */
  match(node: Expression, pattern: Pattern, when: Expression | undefined, matched: Step, failed: Step): Step {
    const guarded = when ? this.condition(when, matched, failed) : matched;
    const success = this.steps.branch({ kind: 'match', node, pattern, outcome: true }, guarded);
    if (pattern.kind === 'discardPattern') return success;
    return this.steps.join(success, this.steps.branch({ kind: 'match', node, pattern, outcome: false }, failed));
  }

  private simpleCondition(node: Expression, whenTrue: Step, whenFalse: Step): Step {
    if (node.kind === 'literal' && node.literal === 'bool') {
      return this.steps.evaluate(node, node.value === 'true' ? whenTrue : whenFalse);
    }
    if (node.kind === 'conditional') {
      const first = this.condition(node.whenTrue, whenTrue, whenFalse);
      return this.condition(node.condition, first, this.condition(node.whenFalse, whenTrue, whenFalse));
    }
    const outcomes = this.steps.join(
      this.steps.branch({ kind: 'condition', node, outcome: true }, whenTrue),
      this.steps.branch({ kind: 'condition', node, outcome: false }, whenFalse),
    );
    return this.value(node, outcomes);
  }

  private switchExpression({ operand, arms }: SwitchExpression, after: Step): Step {
    const firstArm = arms.reduceRight(
      (failed, arm) => this.match(operand, arm.pattern, arm.when, this.value(arm.expression, after), failed),
      this.steps.throws(),
    );
    return this.value(operand, firstArm);
  }

  private nullTest(node: Expression, whenNull: Step, otherwise: Step): Step {
    return this.steps.join(
      this.steps.branch({ kind: 'nullTest', node, isNull: false }, otherwise),
      this.steps.branch({ kind: 'nullTest', node, isNull: true }, whenNull),
    );
  }

  private mayThrow(next: Step): Step {
    return this.steps.handler ? this.steps.mayThrow(next) : next;
  }
}

function isCoalescing(node: Node): boolean {
  return (node.kind === 'binary' && node.operator === '??') || (node.kind === 'assignment' && node.operator === '??=');
}

function expressionsIn(holders: readonly { expression: Expression }[]): Expression[] {
  return holders.map(({ expression }) => expression);
}

function present(...expressions: (Expression | undefined)[]): Expression[] {
  return expressions.filter((expression) => expression !== undefined);
}

/** What is evaluated before the node itself, in order. A lambda's body and most of a query run at another time. */
function operandsOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case 'member':
      return [node.target];
    case 'element':
      return [node.target, ...expressionsIn(node.args)];
    case 'invocation':
      if (node.callee.kind === 'name' && node.callee.name === 'nameof') return [];
      return [node.callee, ...expressionsIn(node.args)];
    case 'implicitElement':
      return expressionsIn(node.args);
    case 'new':
      return [...expressionsIn(node.args), ...present(node.initializer)];
    case 'newArray':
      return [...node.sizes, ...present(node.initializer)];
    case 'anonymousObject':
      return expressionsIn(node.members);
    case 'tuple':
      return expressionsIn(node.elements);
    case 'interpolatedString':
      return expressionsIn(node.holes);
    case 'initializer':
    case 'collection':
      return node.elements;
    case 'binary':
    case 'assignment':
    case 'range':
      return present(node.left, node.right);
    case 'parenthesized':
    case 'checked':
      return [node.expression];
    case 'with':
      return [node.operand, node.initializer];
    case 'query':
      return present(node.clauses[0]?.expressions[0]);
    default:
      return 'operand' in node ? [node.operand] : [];
  }
}
