// The expressions of `#if` and `#elif`.

export interface Condition {
  readonly symbols: readonly string[];
  /** Undefined where it depends on a symbol that is undecided. */
  holds(isDefined: (symbol: string) => boolean | undefined): boolean | undefined;
}

type Test = Condition['holds'];

/** No real condition is this long, and the cap bounds the recursion. */
const maxTokens = 1000;

/** A malformed condition is read as far as it makes sense. */
export function parseCondition(text: string): Condition {
  const tokens = (text.match(/[\p{L}\p{N}_]+|&&|\|\||[=!]=|[!()]/gu) ?? []).slice(0, maxTokens);
  const symbols = new Set<string>();
  let next = 0;

  const accept = (token: string): boolean => tokens[next] === token && ++next > 0;

  function or(): Test {
    const parts = [and()];
    while (accept('||')) parts.push(and());
    return (isDefined) =>
      joined(
        parts.map((part) => part(isDefined)),
        true,
      );
  }

  function and(): Test {
    const parts = [equality()];
    while (accept('&&')) parts.push(equality());
    return (isDefined) =>
      joined(
        parts.map((part) => part(isDefined)),
        false,
      );
  }

  function equality(): Test {
    const left = primary();
    const wantsEqual = tokens[next] === '==';
    if (!accept('==') && !accept('!=')) return left;
    const right = equality();
    return (isDefined) => {
      const sides = [left(isDefined), right(isDefined)];
      return sides.includes(undefined) ? undefined : (sides[0] === sides[1]) === wantsEqual;
    };
  }

  function primary(): Test {
    const token = tokens[next++] ?? 'false';
    if (token === '!') {
      const operand = primary();
      return (isDefined) => {
        const value = operand(isDefined);
        return value === undefined ? undefined : !value;
      };
    }
    if (token === '(') {
      const inner = or();
      accept(')');
      return inner;
    }
    if (token === 'true' || token === 'false') return () => token === 'true';
    symbols.add(token);
    return (isDefined) => isDefined(token);
  }

  const holds = or();
  return { symbols: [...symbols], holds };
}

/** One `decisive` value settles the whole: true for `||`, and false for `&&`. */
export function joined(values: readonly (boolean | undefined)[], decisive: boolean): boolean | undefined {
  if (values.includes(decisive)) return decisive;
  return values.includes(undefined) ? undefined : !decisive;
}
