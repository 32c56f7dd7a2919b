import { planConfigurations, type Plan } from './configurations.js';
import { readDirectives, type Directives } from './directives.js';
import { rootOf, runGrammar } from './grammar.js';
import { Lowering } from './lower/context.js';
import { lowerUnit } from './lower/declarations.js';
import { maskForGrammar } from './mask.js';
import { clipped, mergeConfiguration } from './merge.js';
import { errorSpans, hasErrors, type FlatTree } from './raw-tree.js';
import { islandsOf } from './scanner.js';
import type { CompilationUnit, SourceFile, Span } from './tree.js';
import { linkParents } from './walk.js';

export { initParser } from './grammar.js';

/** The grammar's work on one file. It is plain data, so another thread can do it. */
export interface Reading {
  readonly directives: Directives;
  readonly plan: Plan;
  /** One for each configuration of the plan. */
  readonly trees: readonly FlatTree[];
}

/** `#if` can stand in the middle of any construct, so the grammar runs once for each configuration. */
export function readText(text: string): Reading {
  const directives = readDirectives(text);
  const read = (packed: boolean): Reading => {
    const plan = planConfigurations(directives, packed);
    const masks = plan.configurations.map(({ inactive }) => maskForGrammar(text, [...directives.lines, ...inactive]));
    return { directives, plan, trees: masks.map(runGrammar) };
  };
  const packed = read(true);
  if (directives.branches.length === 0 || !packed.trees.some(hasErrors)) return packed;
  const apart = read(false);
  return hasErrors(apart.trees[0]!) && !hasErrors(packed.trees[0]!) ? packed : apart;
}

/** Parses C# as far as it parses. Throws a `LimitError` for a file past a limit. */
export function parseFile(path: string, text: string, reading: Reading = readText(text)): SourceFile {
  return new ParsedFile(path, text, reading);
}

class ParsedFile implements SourceFile {
  readonly root: CompilationUnit;
  readonly errors: Span[];
  readonly directives: SourceFile['directives'];
  readonly branches: SourceFile['branches'];
  private knownComments: Span[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    { directives, plan, trees }: Reading,
  ) {
    this.directives = directives.lines;
    this.branches = directives.branches;
    const primary = rootOf(trees[0]!);
    this.root = lowerUnit(primary, new Lowering(this));
    this.errors = [...errorSpans(primary), ...plan.unread];
    for (let index = 1; index < trees.length; index++) {
      const { fresh } = plan.configurations[index]!;
      const raw = rootOf(trees[index]!);
      mergeConfiguration(this.root, lowerUnit(raw, new Lowering(this)), fresh);
      // Errors elsewhere are known already, or come from symbols that are never defined together.
      this.errors = this.errors.concat(errorSpans(raw).flatMap((error) => clipped(error, fresh)));
    }
    linkParents(this.root);
  }

  get comments(): readonly Span[] {
    return (this.knownComments ??= islandsOf(this.text).filter(({ kind }) => kind === 'comment'));
  }
}
