// The expressions of `#if` and `#elif`.

export interface Condition {
  readonly symbols: readonly string[];
  holds(isDefined: (symbol: string) => boolean): boolean;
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
    return (isDefined) => parts.some((part) => part(isDefined));
  }

  function and(): Test {
    const parts = [equality()];
    while (accept('&&')) parts.push(equality());
    return (isDefined) => parts.every((part) => part(isDefined));
  }

  function equality(): Test {
    const left = primary();
    const wantsEqual = tokens[next] === '==';
    if (!accept('==') && !accept('!=')) return left;
    const right = equality();
    return (isDefined) => (left(isDefined) === right(isDefined)) === wantsEqual;
  }

  function primary(): Test {
    const token = tokens[next++] ?? 'false';
    if (token === '!') {
      const operand = primary();
      return (isDefined) => !operand(isDefined);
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
