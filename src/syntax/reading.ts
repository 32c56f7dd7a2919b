import { planConfigurations, type Plan } from './configurations.js';
import { readDirectives, type Directives } from './directives.js';
import { rootOf, runGrammar } from './grammar.js';
import { maskForGrammar } from './mask.js';
import { clipped } from './merge.js';
import { bodiesIn, restoreOffsets, withoutBodies } from './outline.js';
import { maskRareForms } from './rare-forms.js';
import { errorSpans, hasErrors, type FlatTree } from './raw-tree.js';
import type { Span } from './tree.js';

/** The grammar's work on one file. It is plain data, so another thread can do it. */
export interface Reading {
  readonly directives: Directives;
  readonly plan: Plan;
  /** One for each configuration of the plan. */
  readonly passes: readonly Pass[];
}

export interface Pass {
  readonly tree: FlatTree;
  /** The bodies that are empty in the tree, and are parsed when they are first looked into. */
  readonly deferred: readonly Span[];
}

/** How much to parse now: all that is certain to be looked at, or only the declarations. */
export type Depth = 'whole' | 'outline';

/** Below this length, putting off the bodies saves nothing. */
const shortestOutline = 4000;

/** `#if` can stand in the middle of any construct, so the grammar runs once for each configuration. */
export function readText(text: string, depth: Depth = text.length < shortestOutline ? 'whole' : 'outline'): Reading {
  const directives = readDirectives(text);
  const read = (packed: boolean): Reading => {
    const plan = planConfigurations(directives, packed);
    const passes = plan.configurations.map(({ inactive, fresh }, index) => {
      const masked = maskForGrammar(text, [...directives.lines, ...inactive]);
      // Of a later configuration, only the types that touch its fresh branches are kept.
      const isUnwanted = index > 0 ? (span: Span): boolean => clipped(span, fresh).length === 0 : undefined;
      const outline = depth === 'outline' || index > 0 ? outlinePass(masked, directives.lines, isUnwanted) : undefined;
      return outline ?? { tree: treeOf(masked), deferred: [] };
    });
    return { directives, plan, passes };
  };
  const isSound = ({ tree }: Pass): boolean => !hasErrors(tree);

  const packed = read(true);
  if (directives.branches.length === 0 || packed.passes.every(isSound)) return packed;
  const apart = read(false);
  return isSound(packed.passes[0]!) && !isSound(apart.passes[0]!) ? packed : apart;
}

/** The tree of a body that was put off. Its offsets count from the body's start. */
export function readBody(text: string, { start, end }: Span): FlatTree {
  return treeOf(maskForGrammar(text.slice(start, end), []));
}

function treeOf(masked: string): FlatTree {
  const tree = runGrammar(masked);
  const plainer = hasErrors(tree) ? maskRareForms(masked) : masked;
  if (plainer === masked) return tree;
  const second = runGrammar(plainer);
  return errorSpans(rootOf(second)).length < errorSpans(rootOf(tree)).length ? second : tree;
}

/** A body that holds a directive reads differently in each configuration, so it is not put off. */
function outlinePass(
  masked: string,
  directives: readonly Span[],
  isUnwanted?: (declaration: Span) => boolean,
): Pass | undefined {
  const isPlain = (body: Span): boolean => !directives.some(({ start }) => body.start < start && start < body.end);
  const bodies = bodiesIn(masked, isUnwanted)?.filter((body) => body.isUnwanted || isPlain(body));
  if (!bodies?.length) return undefined;
  const tree = restoreOffsets(runGrammar(withoutBodies(masked, bodies)), bodies);
  const deferred = bodies.filter((body) => !body.isUnwanted);
  return hasErrors(tree) || !areAllBlocks(tree, deferred) ? undefined : { tree, deferred };
}

function areAllBlocks(tree: FlatTree, bodies: readonly Span[]): boolean {
  const blocks = new Set(rootOf(tree).startsOfAll('block'));
  return bodies.every(({ start }) => blocks.has(start));
}
