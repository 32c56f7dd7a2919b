// Unrolls the grammar's nest of operators into a row, in source order, for `operators.ts` to group again.
import type { RawNode } from '../raw-tree.js';
import { buriedPrefixes, headOf, isLink } from './chains.js';
import { reread } from './reread.js';

export type Item =
  /** An infix or prefix operator, or a pattern's `not`, `and`, `or`. */
  | { readonly role: 'token'; readonly raw: RawNode; readonly operator: string }
  | { readonly role: 'operand'; readonly raw: RawNode }
  /** The `(T)` of a cast. */
  | { readonly role: 'cast'; readonly raw: RawNode }
  /** The `(a)` of `(a) - b`, which the grammar took for a cast. */
  | { readonly role: 'parentheses'; readonly raw: RawNode }
  /** All of `(a)[0].b`, which the grammar took for the cast of a collection. */
  | { readonly role: 'indexed'; readonly raw: RawNode };

const unrolled = new Set([
  'binary_expression',
  'prefix_unary_expression',
  'await_expression',
  'as_expression',
  'is_expression',
  'is_pattern_expression',
  'constant_pattern',
  'relational_pattern',
  'negated_pattern',
  'and_pattern',
  'or_pattern',
]);

export function isOperatorNode(raw: RawNode, text: string): boolean {
  return unrolled.has(raw.type) || raw.type === 'cast_expression' || hasBuriedPrefix(raw, text);
}

function hasBuriedPrefix(raw: RawNode, text: string): boolean {
  return (text[raw.start] === '*' || text[raw.start] === '&') && isLink(raw);
}

export function itemsOf(root: RawNode, text: string): Item[] {
  const items: Item[] = [];
  const pending = [root];
  for (let raw = pending.pop(); raw; raw = pending.pop()) {
    if (unrolled.has(raw.type)) {
      for (let position = raw.children.length - 1; position >= 0; position--) pending.push(raw.child(position));
    } else if (raw.type === 'cast_expression') {
      const role = roleOfCast(raw, text);
      items.push({ role, raw });
      if (role !== 'indexed') pending.push(raw.child(-1));
    } else if (raw.isNamed) {
      if (hasBuriedPrefix(raw, text)) for (const token of buriedPrefixes(raw)) addToken(items, token, text);
      items.push({ role: 'operand', raw });
    } else {
      addToken(items, raw, text);
    }
  }
  return withGenericCalls(items, text);
}

/** C# reads `a < b > (c)` as a call with a type argument. After a cast or `await` the grammar sees comparisons. */
function withGenericCalls(items: Item[], text: string): Item[] {
  for (let open = 1; open < items.length - 3; open++) {
    if (items[open]!.raw.type !== '<') continue;
    const [callee, , , close, args] = items.slice(open - 1, open + 4) as [Item, Item, Item, Item, Item];
    if (callee.role !== 'operand' || close.raw.type !== '>' || args.role !== 'operand' || text[args.raw.start] !== '(')
      continue;
    const call = reread(text, { start: callee.raw.start, end: args.raw.end }, '', '.M();')?.child(0);
    if (call?.type === 'invocation_expression')
      items.splice(open - 1, 5, { role: 'operand', raw: call.child(0).child(0) });
  }
  return items;
}

/** Operators that the grammar was shown in place of words, by the character that they cover. */
const maskedWords: Readonly<Record<string, string>> = { '==i': 'is', asi: 'is', '~t': 'not', '~*': '*' };

function addToken(items: Item[], raw: RawNode, text: string): void {
  const last = items.at(-1);
  // In `(a) && b` the grammar can see a cast and two address-of operators.
  if (raw.type === '&' && last?.raw.type === '&' && last.raw.end === raw.start) {
    items[items.length - 1] = { role: 'token', raw: last.raw, operator: '&&' };
  } else {
    items.push({ role: 'token', raw, operator: maskedWords[raw.type + text[raw.start]!] ?? raw.type });
  }
}

/** Parentheses around what could be a value are a cast only if what follows cannot be an infix operator. */
function roleOfCast(raw: RawNode, text: string): 'cast' | 'parentheses' | 'indexed' {
  const { type } = raw.child(1);
  if (type !== 'identifier' && type !== 'qualified_name') return 'cast';
  const value = raw.child(-1);
  if (/^([-+](?![-+])|[*&^])/.test(text.slice(value.start, value.start + 2))) return 'parentheses';
  const head = headOf(value).type;
  return head === 'collection_expression' || head === 'element_binding_expression' ? 'indexed' : 'cast';
}
