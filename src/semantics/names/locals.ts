// The scopes of locals, local functions, and methods' parameters and type parameters. They follow from syntax alone.
import type * as syntax from '../../syntax/tree.js';
import { walk } from '../../syntax/walk.js';
import { addTo, remember } from '../collections.js';

type Declaration = syntax.Variable | syntax.Parameter | syntax.TypeParameterNode | syntax.LocalFunction;

interface Scoped {
  readonly declaration: Declaration;
  readonly scope: syntax.Span;
}

const tables = new WeakMap<syntax.Node, Map<string, Scoped[]>>();

/** A variable that is declared anywhere in one of these does not leak out of it. */
const CLOSED_KINDS: ReadonlySet<syntax.NodeKind> = new Set([
  'block',
  'lambda',
  'localFunction',
  'accessor',
  'switchArm',
  'queryClause',
  'catch',
  'while',
  'do',
  'for',
  'foreach',
] as const);

/** A climb longer than this is remembered, or the names of a 5,000-term expression would each repeat it. */
const LONG_CLIMB = 64;

const rootsOfDeepNodes = new WeakMap<syntax.Node, syntax.Node>();

/** The member, attribute or top-level block that holds the node, or is it. */
export function codeRootOf(node: syntax.Node): syntax.Node {
  let root = node;
  let steps = 0;
  for (; root.parent && !isContainer(root) && !isContainer(root.parent); root = root.parent) {
    const known = ++steps > LONG_CLIMB ? rootsOfDeepNodes.get(root) : undefined;
    if (known) return known;
  }
  for (let deep = node; steps > LONG_CLIMB && deep !== root; deep = deep.parent!) rootsOfDeepNodes.set(deep, root);
  return root;
}

function isContainer({ kind }: syntax.Node): boolean {
  return kind === 'type' || kind === 'namespace' || kind === 'unit';
}

export function findLocal(name: string, at: syntax.Node, root: syntax.Node): Declaration | undefined {
  if (isContainer(root)) return undefined;
  let best: Scoped | undefined;
  for (const entry of remember(tables, root, () => collect(root)).get(name) ?? []) {
    const { scope, declaration } = entry;
    if (at.start < scope.start || at.start >= scope.end) continue;
    // Two `#if` branches can declare a name in one scope: the last one before the use counts.
    const isLater = scope.start === best?.scope.start && declaration.start <= at.start;
    if (!best || scope.start > best.scope.start || isLater) best = entry;
  }
  return best?.declaration;
}

function collect(root: syntax.Node): Map<string, Scoped[]> {
  const table = new Map<string, Scoped[]>();
  walk(root, (node) => {
    if (node.kind === 'parameter' || node.kind === 'typeParameter') {
      addTo(table, node.name, { declaration: node, scope: node.parent! });
    } else if (node.kind === 'localFunction' || (node.kind === 'variable' && isNamedLocal(node))) {
      addTo(table, node.name, { declaration: node, scope: scopeOf(node, root) });
    }
  });
  return table;
}

function isNamedLocal({ name, parent }: syntax.Variable): boolean {
  if (name !== '_') return parent?.kind !== 'field';
  return parent?.kind === 'localDeclaration' || parent?.parent?.kind === 'foreach';
}

function scopeOf(declaration: Declaration, root: syntax.Node): syntax.Span {
  const clause = declaration.parent;
  if (clause?.kind === 'queryClause')
    return { start: clause.expressions[0]?.end ?? clause.end, end: clause.parent!.end };
  let child: syntax.Node = declaration;
  for (; child !== root; child = child.parent!) {
    const parent: syntax.Node = child.parent!;
    if (parent.kind === 'switchSection') return child.kind === 'switchLabel' ? parent : parent.parent!;
    if (parent.kind === 'foreach' && child === parent.variable) return parent.body;
    if (isEmbeddedStatement(child, parent)) return child;
    if (CLOSED_KINDS.has(parent.kind) || (parent.kind === 'scoped' && parent.keyword !== 'lock')) return parent;
  }
  return root;
}

function isEmbeddedStatement(child: syntax.Node, parent: syntax.Node): boolean {
  if (parent.kind === 'if') return child !== parent.condition;
  return 'body' in parent && parent.body === child;
}
