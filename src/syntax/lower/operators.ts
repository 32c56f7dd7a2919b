// Groups operators by C#'s precedence. The grammar lets a pattern swallow what follows it (`a is null || b`), binds
// `not` looser than `or`, and reads `(a) - b` as a cast.
import type { RawNode } from '../raw-tree.js';
import type { BinaryOperator, Expression, Pattern, Unary } from '../tree.js';
import { elementAccess, isLink, lowerArguments, lowerChain, plainArgument } from './chains.js';
import { between, type Lowering } from './context.js';
import { lowerExpression } from './expressions.js';
import { itemsOf, type Item } from './operator-items.js';
import { barePattern, lowerPrimaryPattern } from './patterns.js';
import { lowerType } from './types.js';

const levels = [
  ['??'],
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '>', '<=', '>=', 'is', 'as'],
  ['<<', '>>', '>>>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const precedence = new Map(levels.flatMap((operators, level) => operators.map((operator) => [operator, level])));
const loosest = 0;
const shift = precedence.get('<<')!;

export function lowerOperators(raw: RawNode, context: Lowering): Expression {
  const row = new Row(raw, context);
  const expression = row.expression(loosest);
  return row.isUsedUp ? expression : context.make('unknownExpression', raw, {});
}

/** A pattern that stands alone, as in a `case`, where a constant may use any operator. */
export function lowerPattern(raw: RawNode, context: Lowering): Pattern {
  const row = new Row(raw, context);
  const pattern = context.nested(loosest, (constantLevel) => row.pattern(constantLevel, false));
  return row.isUsedUp ? pattern : context.make('unknownPattern', raw, {});
}

class Row {
  private readonly items: readonly Item[];
  private position = 0;

  constructor(
    private readonly root: RawNode,
    private readonly context: Lowering,
  ) {
    this.items = itemsOf(root, context.file.text);
  }

  get isUsedUp(): boolean {
    return this.position === this.items.length;
  }

  /** An expression whose infix operators bind at least as tightly as `level`. */
  expression(level: number): Expression {
    const { context } = this;
    let left = this.unary();
    for (;;) {
      const operator = this.nextToken() ?? '';
      const own = precedence.get(operator);
      if (own === undefined || own < level) return left;
      const operatorStart = this.take().raw.start;
      if (operator === 'is') {
        const pattern = this.pattern(shift, true);
        left = context.make('is', between(left, pattern), { operand: left, operatorStart, pattern });
      } else if (operator === 'as') {
        const type = lowerType(this.take().raw, context);
        left = context.make('as', between(left, type), { operand: left, type });
      } else {
        const right = operator === '??' ? context.nested(own, () => this.expression(own)) : this.expression(own + 1);
        const properties = { left, operator: operator as BinaryOperator, operatorStart, right };
        left = context.make('binary', between(left, right), properties);
      }
    }
  }

  pattern(constantLevel: number, followsIs: boolean): Pattern {
    const first = this.position;
    const conjunction = (): Pattern => this.joined('and', () => this.negation(constantLevel));
    const pattern = this.joined('or', conjunction);
    const isAlone = followsIs && this.position === first + 1;
    return (isAlone && barePattern(this.items[first]!.raw, this.context)) || pattern;
  }

  private joined(operator: 'and' | 'or', operand: () => Pattern): Pattern {
    let left = operand();
    while (this.nextToken() === operator) {
      this.take();
      const right = operand();
      left = this.context.make('binaryPattern', between(left, right), { left, operator, right });
    }
    return left;
  }

  private negation(constantLevel: number): Pattern {
    const { context } = this;
    const operator = this.nextToken();
    if (operator === 'not') {
      const { raw } = this.take();
      const pattern = context.nested(constantLevel, () => this.negation(constantLevel));
      return context.make('notPattern', { start: raw.end - operator.length, end: pattern.end }, { pattern });
    }
    if (operator?.startsWith('<') || operator?.startsWith('>')) {
      const { raw } = this.take();
      const expression = this.expression(shift);
      return context.make('relationalPattern', between(raw, expression), { operator, expression });
    }
    const next = this.items[this.position];
    const primary = next?.role === 'operand' ? lowerPrimaryPattern(next.raw, context) : undefined;
    if (primary) {
      this.take();
      return primary;
    }
    const expression = this.expression(constantLevel);
    return context.make('constantPattern', expression, { expression });
  }

  private unary(): Expression {
    const { context } = this;
    if (this.position >= this.items.length) return context.make('unknownExpression', this.take().raw, {});
    const operator = this.nextToken();
    const { role, raw } = this.take();
    if (role === 'operand') return isLink(raw) ? lowerChain(raw, context) : lowerExpression(raw, context);
    if (role === 'parentheses') return this.parentheses(raw);
    if (role === 'indexed') return this.indexed(raw);

    const operand = context.nested(raw, () => this.unary());
    const span = between(raw, operand);
    if (role === 'cast') return context.make('cast', span, { type: lowerType(raw.child(1), context), operand });
    if (raw.type === 'await') return context.make('await', span, { operand });
    return context.make('unary', span, { operator: operator as Unary['operator'], operand });
  }

  private parentheses(cast: RawNode): Expression {
    const expression = lowerExpression(cast.child(1), this.context);
    return this.context.make('parenthesized', between(cast, cast.child(2)), { expression });
  }

  private indexed(cast: RawNode): Expression {
    return lowerChain(cast.child(-1), this.context, (brackets, context) => {
      const args =
        brackets.type === 'collection_expression'
          ? brackets.parts.map((element) => plainArgument(lowerExpression(element, context), context))
          : lowerArguments(brackets, context);
      return elementAccess(this.parentheses(cast), brackets, args, context);
    });
  }

  private nextToken(): string | undefined {
    const item = this.items[this.position];
    return item?.role === 'token' ? item.operator : undefined;
  }

  /** Taking past the end leaves the row not used up, so the whole expression becomes unknown. */
  private take(): Item {
    return this.items[this.position++] ?? { role: 'operand', raw: this.root };
  }
}
