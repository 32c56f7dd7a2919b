// Finds by syntax the few values of a file that are worth binding.
import { remember } from '../../semantics/collections.js';
import { isNullLiteral } from '../../syntax/expressions.js';
import type { Expression, SourceFile } from '../../syntax/tree.js';
import { walk } from '../../syntax/walk.js';
import { type Mention, nullCheckOf, withCasts } from '../null-flow/index.js';
import { isIgnoredAttempt } from './null-results.js';

export interface Candidates {
  /** The names that the file checks for null, or sets to null. */
  readonly doubted: ReadonlySet<string>;
  /** The fields and properties that it declares with no value. */
  readonly unset: ReadonlySet<string>;
  /** The names that it assigns something other than null. */
  readonly filled: ReadonlySet<string>;
  /** Names and member accesses that are dereferenced, stored or passed on. */
  readonly reads: readonly Mention[];
  /** Calls and `as` casts of which the same holds, and calls of `TryGetValue` whose answer is ignored. */
  readonly results: readonly Expression[];
}

const found = new WeakMap<SourceFile, Candidates>();

export function candidatesIn(file: SourceFile): Candidates {
  return remember(found, file, () => {
    const [doubted, unset, filled] = [new Set<string>(), new Set<string>(), new Set<string>()];
    const reads: Mention[] = [];
    const results: Expression[] = [];
    walk(file.root, (node) => {
      if (node.kind === 'name' || node.kind === 'member') {
        if ((nullCheckOf(node)?.form ?? 'implied') !== 'implied') doubted.add(node.name);
        else if (isConsumed(node)) reads.push(node);
      } else if (node.kind === 'invocation' || node.kind === 'as') {
        if (isConsumed(node) || isIgnoredAttempt(node)) results.push(node);
      } else if (node.kind === 'assignment') {
        if ('name' in node.left) (isNullLiteral(node.right) ? doubted : filled).add(node.left.name);
      } else if (node.kind === 'property' || (node.kind === 'variable' && node.parent?.kind === 'field')) {
        if (!node.initializer || isNullLiteral(node.initializer)) unset.add(node.name);
      }
      return node.kind !== 'attribute';
    });
    return { doubted, unset, filled, reads, results };
  });
}

function isConsumed(value: Expression): boolean {
  const outer = withCasts(value);
  const { parent } = outer;
  if (parent?.kind === 'assignment') return parent.right === outer;
  return ['member', 'element', 'invocation', 'foreach', 'scoped', 'await', 'argument', 'variable'].includes(
    parent!.kind,
  );
}
