import type * as syntax from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import { ExpressionFlow } from './expression-flow.js';
import type { Step, StepFactory } from './steps.js';

/** Where a body ends. `whenTrue` and `whenFalse` are there when it returns `bool`, and lead to `exit`. */
export interface Exits {
  readonly exit: Step;
  readonly whenTrue: Step | undefined;
  readonly whenFalse: Step | undefined;
}

/** A place that a jump leads to, with the statement that it belongs to. */
interface Target {
  readonly step: Step;
  readonly owner: syntax.Node | undefined;
}

interface Targets {
  readonly break?: Target;
  readonly continue?: Target;
  readonly case?: Target;
}

/** The copy of a `finally` block that jumps and exceptions run through. */
interface Cleanup {
  readonly statement: syntax.TryStatement;
  readonly start: Step;
  readonly end: Step;
}

/** Each `finally` block is built twice, which doubles with nesting, so deeper ones share one copy. */
const deepestCopiedFinally = 3;

/** Builds the steps of statements. Each method takes the step that follows and returns the first one. */
export class StatementFlow {
  readonly expressions: ExpressionFlow;
  private targets: Targets = {};
  private readonly cleanups: Cleanup[] = [];
  private readonly labels = new Map<string, Step>();
  private finallyDepth = 0;

  constructor(
    private readonly steps: StepFactory,
    private readonly exits: Exits,
  ) {
    this.expressions = new ExpressionFlow(steps);
  }

  statement(node: syntax.Statement, next: Step): Step {
    return this.steps.register(node, this.steps.mayThrow(this.inside(node, next)));
  }

  returning(expression: syntax.Expression | undefined): Step {
    const { exit, whenTrue, whenFalse } = this.exits;
    const leave = (step: Step): Step => this.jump({ step, owner: undefined });
    if (!expression) return leave(exit);
    if (whenTrue && whenFalse) return this.expressions.condition(expression, leave(whenTrue), leave(whenFalse));
    return this.expressions.value(expression, leave(exit));
  }

  private inside(node: syntax.Statement, next: Step): Step {
    const { expressions, steps } = this;
    switch (node.kind) {
      case 'block':
        return this.sequence(node.statements, next);
      case 'expressionStatement':
        return expressions.value(node.expression, next);
      case 'localDeclaration':
        return node.variables.reduceRight((after, variable) => {
          const declared = steps.evaluate(variable, after);
          return variable.initializer ? expressions.value(variable.initializer, declared) : declared;
        }, next);
      case 'if': {
        const otherwise = node.else ? this.statement(node.else, next) : next;
        return expressions.condition(node.condition, this.statement(node.then, next), otherwise);
      }
      case 'while':
      case 'do':
      case 'for':
        return this.loop(node, next);
      case 'foreach':
        return this.forEach(node, next);
      case 'switch':
        return this.switch(node, next);
      case 'try':
        return node.finally ? this.tryFinally(node, node.finally, next) : this.tryCatch(node, next);
      case 'scoped':
        return this.resource(node.resource, this.statement(node.body, next));
      case 'return':
        return this.returning(node.expression);
      case 'yieldBreak':
        return this.returning(undefined);
      case 'throw':
        return node.expression ? expressions.value(node.expression, steps.throws()) : steps.throws();
      case 'yieldReturn':
        return expressions.value(node.expression, steps.evaluate(node, next));
      case 'break':
      case 'continue':
        return this.jump(this.targets[node.kind]);
      case 'goto':
        return node.label === undefined ? this.jump(this.targets.case) : this.label(node.label);
      case 'labeled':
        this.label(node.label).next.push(this.statement(node.statement, next));
        return this.label(node.label);
      case 'unknownStatement':
        return steps.evaluate(node, next);
      case 'localFunction':
      case 'empty':
        return next;
    }
  }

  private sequence(statements: readonly syntax.Statement[], after: Step): Step {
    return statements.reduceRight((next, statement) => this.statement(statement, next), after);
  }

  private resource(resource: syntax.ScopedStatement['resource'], next: Step): Step {
    if (!resource) return next;
    return resource.kind === 'localDeclaration' ? this.inside(resource, next) : this.expressions.value(resource, next);
  }

  private loop(node: syntax.WhileStatement | syntax.DoStatement | syntax.ForStatement, next: Step): Step {
    const head = this.steps.join();
    const again = node.kind === 'for' ? this.expressions.values(node.updates, head) : head;
    const body = this.loopBody(node, again, next);
    head.next.push(node.condition ? this.expressions.condition(node.condition, body, next) : body);
    if (node.kind !== 'for') return node.kind === 'do' ? body : head;
    return this.resource(node.declaration, this.expressions.values(node.initializers, head));
  }

  private forEach(node: syntax.ForEachStatement, next: Step): Step {
    const head = this.steps.evaluate(node, next);
    head.next.push(this.expressions.value(node.variable, this.loopBody(node, head, next)));
    return this.expressions.value(node.collection, head);
  }

  private loopBody(owner: syntax.Node & { body: syntax.Statement }, again: Step, next: Step): Step {
    const targets = { break: { step: next, owner }, continue: { step: again, owner } };
    return this.withTargets(targets, () => this.statement(owner.body, again));
  }

  private switch(node: syntax.SwitchStatement, next: Step): Step {
    const anyCase = this.steps.join();
    const targets = { break: { step: next, owner: node }, case: { step: anyCase, owner: node } };
    const labels = node.sections.flatMap((section) => {
      const start = this.withTargets(targets, () => this.sequence(section.statements, next));
      anyCase.next.push(start);
      return section.labels.map(({ pattern, when }) => ({ pattern, when, start }));
    });
    const firstLabel = labels.reduceRight(
      (failed, { pattern, when, start }) =>
        pattern ? this.expressions.match(node.operand, pattern, when, start, failed) : failed,
      labels.find(({ pattern }) => !pattern)?.start ?? next,
    );
    return this.expressions.value(node.operand, firstLabel);
  }

  private tryCatch(node: syntax.TryStatement, next: Step): Step {
    const caught = this.steps.throws();
    for (const { when, block } of node.catches) {
      const start = this.statement(block, next);
      caught.next.push(when ? this.expressions.condition(when, start, this.steps.throws()) : start);
    }
    return this.withHandler(caught, () => this.statement(node.block, next));
  }

  /** The normal path has its own copy of the block, so that what follows is not mixed with the paths that threw. */
  private tryFinally(node: syntax.TryStatement, block: syntax.Block, next: Step): Step {
    const end = this.steps.throws();
    const isCopied = ++this.finallyDepth <= deepestCopiedFinally;
    const start = this.statement(block, end);
    const normal = isCopied ? this.statement(block, next) : start;
    if (!isCopied) end.next.push(next);
    this.finallyDepth--;

    this.cleanups.push({ statement: node, start, end });
    const first = this.withHandler(start, () => this.tryCatch(node, normal));
    this.cleanups.pop();
    return first;
  }

  /** Leads to the target through the `finally` blocks that lie between. */
  private jump(target: Target | undefined): Step {
    if (!target) return this.steps.join();
    const crossed = this.cleanups.filter(({ statement }) => !target.owner || contains(target.owner, statement));
    return crossed.reduce((next, { start, end }) => {
      if (!end.next.includes(next)) end.next.push(next);
      return start;
    }, target.step);
  }

  private label(name: string): Step {
    if (!this.labels.has(name)) this.labels.set(name, this.steps.join());
    return this.labels.get(name)!;
  }

  private withTargets(targets: Targets, build: () => Step): Step {
    const outer = this.targets;
    this.targets = { ...outer, ...targets };
    const first = build();
    this.targets = outer;
    return first;
  }

  private withHandler(handler: Step, build: () => Step): Step {
    const outer = this.steps.handler;
    this.steps.handler = handler;
    const first = build();
    this.steps.handler = outer;
    return first;
  }
}
