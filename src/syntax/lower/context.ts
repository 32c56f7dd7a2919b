import { LimitError, maxNesting } from '../limits.js';
import type { RawNode } from '../raw-tree.js';
import { skipTrivia } from '../scanner.js';
import type { NodeKind, NodeOf, SourceFile, Span } from '../tree.js';
import { makers, type Properties } from './nodes.js';

/** Shared by every empty list in every tree. */
export const none: readonly never[] = [];

/** The bodies that the grammar was not shown. */
export interface DeferredBodies {
  readonly starts: ReadonlySet<number>;
  blockAt(span: Span): NodeOf<'block'>;
}

/** What lowering needs to know about the file in hand. */
export class Lowering {
  private depth = 0;

  constructor(
    readonly file: SourceFile,
    readonly deferred?: DeferredBodies,
  ) {}

  /** `parent` and `place` are set once the tree is whole. */
  make<Kind extends NodeKind>(kind: Kind, span: Span, properties: Properties<Kind>): NodeOf<Kind> {
    const maker = makers[kind];
    if (maker) return maker(this.file, span, properties);
    const node = properties as Record<string, unknown>;
    node.kind = kind;
    node.start = span.start;
    node.end = span.end;
    node.file = this.file;
    node.parent = undefined;
    node.place = 0;
    return node as unknown as NodeOf<Kind>;
  }

  text({ start, end }: Span): string {
    return this.file.text.slice(start, end);
  }

  identifier(raw: RawNode): string {
    return this.file.text.slice(this.file.text[raw.start] === '@' ? raw.start + 1 : raw.start, raw.end);
  }

  named(raw: RawNode): { name: string; nameSpan: Span } {
    return { name: this.identifier(raw), nameSpan: { start: raw.start, end: raw.end } };
  }

  modifiers(raw: RawNode): readonly string[] {
    return this.list(raw.all('modifier'), (modifier) => this.text(modifier));
  }

  /** Where the `?` that follows a span stands, if one does. The grammar was not shown those of `?.` and `?[`. */
  questionMarkAfter({ end }: Span): number | undefined {
    const next = skipTrivia(this.file.text, end);
    return this.file.text[next] === '?' ? next : undefined;
  }

  list<Item>(raws: readonly RawNode[] | undefined, lower: (raw: RawNode, context: Lowering) => Item): readonly Item[] {
    return raws?.length ? raws.map((raw) => lower(raw, this)) : none;
  }

  optional<Item>(raw: RawNode | undefined, lower: (raw: RawNode, context: Lowering) => Item): Item | undefined {
    return raw && lower(raw, this);
  }

  /** Lowers something one level deeper. */
  nested<Input, Item>(input: Input, lower: (input: Input, context: Lowering) => Item): Item {
    if (this.depth++ > maxNesting) throw new LimitError(`its code is nested more than ${maxNesting} levels deep`);
    const item = lower(input, this);
    this.depth--;
    return item;
  }
}

export function between(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}
