// Remembers answers about nodes, cuts cycles, and keeps the call stack shallow however long a chain of questions is.
import type * as syntax from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import type { Binder } from '../binder.js';
import { remember } from '../collections.js';
import type { Type } from '../symbols.js';

export interface Question<Node extends syntax.Node, Answer> {
  compute(binder: Binder, node: Node): Answer;
  /** The answer while it is being computed, which is what a cycle gets. */
  readonly cyclic: Answer;
}

type AnyQuestion = Question<syntax.Node, unknown>;
type Answers = Map<syntax.Node, unknown>;

interface Task {
  readonly question: AnyQuestion;
  readonly node: syntax.Node;
  readonly answers: Answers;
}

/** A lambda bound on trial. What is learnt about its inside is forgotten with it. */
interface Trial {
  readonly lambda: syntax.Lambda;
  readonly parameterTypes: readonly Type[];
  readonly answers: Map<AnyQuestion, Answers>;
}

const MAX_DEPTH = 32;
const MAX_NESTED_TRIALS = 10;
/** Overloads that take nested lambdas multiply the trials at each level. */
const MAX_INNER_TRIALS = 500;

/** Thrown to empty the call stack. The open tasks are then finished from the innermost outwards. */
const UNWIND = Symbol('unwind');

export class Evaluator {
  private readonly answers = new Map<AnyQuestion, Answers>();
  private readonly open: Task[] = [];
  private readonly trials: Trial[] = [];
  private innerTrials = 0;
  private depth = 0;

  constructor(private readonly binder: Binder) {}

  ask<Node extends syntax.Node, Answer>(question: Question<Node, Answer>, node: Node): Answer {
    const answers = this.answersFor(question, node);
    const known = answers.get(node);
    if (known !== undefined) return known as Answer;

    answers.set(node, question.cyclic);
    this.open.push({ question, node, answers });
    if (this.depth === MAX_DEPTH) throw UNWIND;
    if (this.depth === 0) this.finishFrom(this.open.length - 1);
    else this.finishInnermost();
    return answers.get(node) as Answer;
  }

  /** Runs `compute` as if the lambda's parameters had these types. Undefined when trials have got out of hand. */
  onTrial<Result>(lambda: syntax.Lambda, parameterTypes: readonly Type[], compute: () => Result): Result | undefined {
    this.innerTrials = this.trials.length === 0 ? 0 : this.innerTrials + 1;
    if (this.trials.length === MAX_NESTED_TRIALS || this.innerTrials > MAX_INNER_TRIALS) return undefined;
    const { depth } = this;
    this.trials.push({ lambda, parameterTypes, answers: new Map() });
    // At depth 0 each question unwinds only to itself, so the trial stays in place.
    this.depth = 0;
    try {
      return compute();
    } finally {
      this.depth = depth;
      this.trials.pop();
    }
  }

  typesOnTrial(lambda: syntax.Lambda): readonly Type[] | undefined {
    return this.trials.findLast((trial) => trial.lambda === lambda)?.parameterTypes;
  }

  private answersFor(question: AnyQuestion, node: syntax.Node): Answers {
    const trial = this.trials.length === 0 ? undefined : this.trials.findLast(({ lambda }) => contains(lambda, node));
    const byQuestion = trial?.answers ?? this.answers;
    return byQuestion.get(question) ?? remember(byQuestion, question, () => new Map());
  }

  private finishInnermost(): void {
    const { question, node, answers } = this.open.at(-1)!;
    this.depth++;
    answers.set(node, question.compute(this.binder, node));
    this.depth--;
    this.open.pop();
  }

  private finishFrom(base: number): void {
    while (this.open.length > base) {
      try {
        this.finishInnermost();
      } catch (thrown) {
        this.depth = 0;
        if (thrown === UNWIND) continue;
        for (const { node, answers } of this.open.splice(base)) answers.delete(node);
        throw thrown;
      }
    }
  }
}
