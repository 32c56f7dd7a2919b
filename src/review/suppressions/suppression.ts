import type { Rule } from '../../rules/rule.js';

/** A place in a C# file where some rules are silenced. */
export interface Suppression {
  readonly source: 'ghostref' | 'pragma' | 'resharper' | 'attribute';
  /** Where it is written. */
  readonly line: number;
  /** As written: rule ids, family names or another tool's ids. None means all that its source can name. */
  readonly names: readonly string[];
  readonly reason: string | undefined;
  readonly firstLine: number;
  readonly lastLine: number;
}

const roslynId = /^[A-Za-z]+\d+$/;

export function namesRule({ source, names }: Pick<Suppression, 'source' | 'names'>, rule: Rule): boolean {
  const aliases = rule.aliases ?? [];
  if (names.length > 0) {
    const known = [rule.id, ...aliases, ...(source === 'ghostref' ? [rule.family] : [])];
    return names.some((name) => known.some((id) => id.toLowerCase() === name.toLowerCase()));
  }
  // Another tool's blanket suppression covers only what that tool would have reported.
  return source === 'ghostref' || aliases.some((alias) => roslynId.test(alias) === (source === 'pragma'));
}
