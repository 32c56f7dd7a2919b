import { rootOf } from './grammar.js';
import { LimitError } from './limits.js';
import { Lowering, type DeferredBodies } from './lower/context.js';
import { lowerUnit } from './lower/declarations.js';
import { lowerBlock } from './lower/statements.js';
import { clipped, mergeConfiguration } from './merge.js';
import { errorSpans } from './raw-tree.js';
import type { Prepared } from './read-ahead.js';
import { readBody, readText, type Pass } from './reading.js';
import { islandsOf } from './scanner.js';
import type { Block, CompilationUnit, SourceFile, Span, Statement } from './tree.js';
import { DeferredBlock, WalkOrder } from './walk-order.js';

export { initParser } from './grammar.js';

/**
 * Parses C# as far as it parses; the bodies of a long file, when they are first looked into. Throws a `LimitError`
 * for a file past a limit.
 */
export function parseFile(path: string, text: string, prepared?: Prepared): SourceFile {
  return new ParsedFile(path, text, prepared);
}

class ParsedFile implements SourceFile {
  readonly root: CompilationUnit;
  readonly order = new WalkOrder();
  readonly directives: SourceFile['directives'];
  readonly branches: SourceFile['branches'];
  private knownErrors: SourceFile['errors'];
  private knownComments: Span[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    private readonly prepared: Prepared | undefined,
  ) {
    const { directives, plan, passes } = prepared?.outline() ?? readText(text);
    this.directives = directives.lines;
    this.branches = directives.branches;
    const lower = ({ tree, deferred }: Pass): CompilationUnit => {
      const bodies: DeferredBodies = {
        starts: new Set(deferred.map(({ start }) => start)),
        blockAt: (span) => this.deferredBlock(span),
      };
      return lowerUnit(rootOf(tree), new Lowering(this, bodies));
    };
    this.root = lower(passes[0]!);
    const unread = plan.unread.map(({ start, end }) => ({ start, end, limit: 'the file has too many `#if` branches' }));
    this.knownErrors = [...errorSpans(rootOf(passes[0]!.tree)), ...unread];
    for (const [index, pass] of [...passes.entries()].slice(1)) {
      const { fresh } = plan.configurations[index]!;
      mergeConfiguration(this.root, lower(pass), fresh);
      // Errors elsewhere are known already, or come from symbols that are never defined together.
      this.addErrors(errorSpans(rootOf(pass.tree)).flatMap((error) => clipped(error, fresh)));
    }
    this.order.add([this.root], undefined);
  }

  get errors(): SourceFile['errors'] {
    this.order.expandAll();
    return this.knownErrors;
  }

  get comments(): readonly Span[] {
    return (this.knownComments ??= islandsOf(this.text).filter(({ kind }) => kind === 'comment'));
  }

  private addErrors(errors: SourceFile['errors']): void {
    if (errors.length > 0) this.knownErrors = this.knownErrors.concat(errors);
  }

  private deferredBlock({ start, end }: Span): Block {
    return new DeferredBlock(this, start, end, () => this.statementsOf({ start, end }));
  }

  private statementsOf(body: Span): readonly Statement[] {
    const context = new Lowering(this);
    try {
      const raw = rootOf(this.prepared?.body(body.start) ?? readBody(this.text, body), body.start);
      const block = raw.parts.length === 1 ? raw.find('global_statement')?.find('block') : undefined;
      this.addErrors(block ? errorSpans(raw) : [body]);
      if (block) return lowerBlock(block, context).statements;
    } catch (error) {
      // Some other file's analysis may be what looked into the body, and must not fail for it.
      if (!(error instanceof LimitError)) throw error;
      this.addErrors([{ ...body, limit: error.message }]);
    }
    return [context.make('unknownStatement', body, {})];
  }
}
