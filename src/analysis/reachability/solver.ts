// The least fixpoint of the reasons, worked out backwards from one question and only as far as it needs.
import { addTo } from '../../semantics/collections.js';
import type { Fact, Reason, Way } from './facts.js';

type Attempt = readonly [Fact, Reason];

export class Solver {
  /** Only what is false is shared between questions, so a way does not depend on what was asked before. */
  private readonly disproved = new Set<Fact>();
  private readonly ways = new Map<Fact, Way>();

  constructor(private readonly reasonsFor: (fact: Fact) => Iterator<Reason>) {}

  wayTo(goal: Fact): Way | undefined {
    if (!this.ways.has(goal) && !this.disproved.has(goal)) {
      const proofs = this.search(goal);
      if (proofs.has(goal)) this.ways.set(goal, wayOf(goal, proofs));
    }
    return this.ways.get(goal);
  }

  /** Depth first. A reason waits at its first unproved need, and is tried again if that is proved, so cycles prove nothing. */
  private search(goal: Fact): Map<Fact, Reason> {
    const proofs = new Map<Fact, Reason>();
    const waiting = new Map<Fact, Attempt[]>();
    const seen = new Set([goal]);
    const stack = [{ fact: goal, reasons: this.reasonsFor(goal) }];
    for (let top = stack.at(-1); top && !proofs.has(goal); top = stack.at(-1)) {
      const next = proofs.has(top.fact) ? undefined : top.reasons.next();
      if (!next || next.done) stack.pop();
      const attempts: Attempt[] = next && !next.done ? [[top.fact, next.value]] : [];
      for (const [fact, reason] of attempts) {
        const missing = reason.needs.find((need) => !proofs.has(need));
        if (proofs.has(fact) || (missing && this.disproved.has(missing))) continue;
        if (missing === undefined) {
          proofs.set(fact, reason);
          for (const attempt of waiting.get(fact) ?? []) attempts.push(attempt);
          continue;
        }
        addTo(waiting, missing, [fact, reason]);
        if (!seen.has(missing)) stack.push({ fact: missing, reasons: this.reasonsFor(missing) });
        seen.add(missing);
      }
    }
    if (!proofs.has(goal)) for (const fact of seen) if (!proofs.has(fact)) this.disproved.add(fact);
    return proofs;
  }
}

function wayOf(goal: Fact, proofs: ReadonlyMap<Fact, Reason>): Way {
  const steps = [goal];
  for (;;) {
    const { root, needs } = proofs.get(steps.at(-1)!)!;
    if (root) return { root, steps: steps.reverse() };
    steps.push(needs[0]!);
  }
}
