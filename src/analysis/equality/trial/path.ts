import type { ComparedMember, Value } from './values.js';

const maxPaths = 128;
const sameMember = 'same:';

/** The answers that one run of a trial assumes to the questions that it cannot settle. */
export class Path {
  readonly answers = new Map<string, boolean>();
  /** The members that were found equal in a way that their hash codes agree with. */
  readonly equalMembers = new Map<string, ComparedMember>();
  /** The questions that were asked since this was last cleared. */
  readonly asked = new Set<string>();

  constructor(private readonly script: readonly boolean[]) {}

  decide(question: string): boolean {
    this.asked.add(question);
    if (!this.answers.has(question)) this.answers.set(question, this.script[this.answers.size] ?? true);
    return this.answers.get(question)!;
  }

  /** Whether two values are equal. One member of both instances is a question to which either answer is possible. */
  areEqual(left: Value, right: Value, agreesWithHash: boolean): boolean {
    const [first, second] = [left.key, right.key].sort() as [string, string];
    const isOneMember = /^#1[\w.]+$/.test(first) && second === `#2${first.slice(2)}`;
    if (!isOneMember) return this.decide(`equal(${first},${second})`);
    const answer = this.decide(sameMember + first);
    if (answer && agreesWithHash && left.member) this.equalMembers.set(first, left.member);
    return answer;
  }

  /** Whether some inputs are sure to take this path. */
  get isCertain(): boolean {
    return [...this.answers.keys()].every(isAboutMember);
  }
}

export function isAboutMember(question: string): boolean {
  return question.startsWith(sameMember);
}

export interface Exploration<Result> {
  readonly runs: readonly { readonly path: Path; readonly result: Result }[];
  readonly isExhaustive: boolean;
}

/** Runs `attempt` once for each combination of answers that it asks for. */
export function explore<Result>(attempt: (path: Path) => Result): Exploration<Result> {
  const runs = [];
  for (let script: boolean[] = []; runs.length < maxPaths;) {
    const path = new Path(script);
    runs.push({ path, result: attempt(path) });
    const answers = [...path.answers.values()];
    const last = answers.lastIndexOf(true);
    if (last < 0) return { runs, isExhaustive: true };
    script = [...answers.slice(0, last), false];
  }
  return { runs, isExhaustive: false };
}
