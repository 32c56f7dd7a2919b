// The conditions that lower or drop a finding. The benchmark counts what each one costs and saves, by its tag.
import type { Conditions } from '../rules/rule.js';

/** `lower` makes a finding a notice, and `cap` makes an error a warning. */
export type Effect = 'drop' | 'lower' | 'cap' | 'advice';

export function isKnownToHold(conditions: Conditions = {}): boolean {
  return Object.values(conditions).includes(true);
}

export function isDeferred(conditions: Conditions = {}): boolean {
  return Object.values(conditions).some((condition) => typeof condition === 'function');
}

/** Tests one finding's conditions. When it only tags, it tests them all and lets none take effect. */
export class Weighing {
  private readonly tags: Set<string>;

  constructor(
    private readonly onlyTags: boolean,
    earlier: readonly string[] = [],
  ) {
    this.tags = new Set(earlier);
  }

  holds(effect: Effect, conditions: Conditions = {}): boolean {
    const isTrue = (condition: Conditions[string]): boolean =>
      typeof condition === 'function' ? condition() : !!condition;
    if (!this.onlyTags) return isKnownToHold(conditions) || Object.values(conditions).some(isTrue);
    for (const [tag, condition] of Object.entries(conditions)) if (isTrue(condition)) this.tags.add(`${effect}:${tag}`);
    return false;
  }

  tagged(): { conditions?: readonly string[] } {
    return this.onlyTags ? { conditions: [...this.tags] } : {};
  }
}
