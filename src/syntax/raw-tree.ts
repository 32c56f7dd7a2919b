import type { Span } from './tree.js';

/** The grammar's nodes in preorder: type, start, end and the index after the subtree. Threads can hand it over. */
export type FlatTree = Int32Array<ArrayBuffer>;
export const slotsPerNode = 4;
/** Set in the type slot of a node that is, or holds, a parse error. */
export const damagedFlag = 1 << 16;

export interface NodeTypes {
  readonly names: readonly string[];
  readonly isNamed: readonly boolean[];
}

interface Source {
  readonly slots: FlatTree;
  readonly types: NodeTypes;
  readonly offset: number;
}

export function hasErrors(tree: FlatTree): boolean {
  return tree[0]! >= damagedFlag;
}

/** A node as the grammar gave it. Only lowering sees these. */
export class RawNode implements Span {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  /** False for keywords and punctuation, whose `type` is their text. */
  readonly isNamed: boolean;
  readonly isDamaged: boolean;
  private knownChildren: RawNode[] | undefined;

  constructor(
    private readonly source: Source,
    private readonly index: number,
  ) {
    const { slots, types, offset } = source;
    const id = slots[index]! & (damagedFlag - 1);
    const isError = id >= types.names.length;
    this.type = isError ? 'ERROR' : types.names[id]!;
    this.isNamed = isError || types.isNamed[id]!;
    this.isDamaged = isError || slots[index]! >= damagedFlag;
    this.start = slots[index + 1]! + offset;
    this.end = slots[index + 2]! + offset;
  }

  get children(): readonly RawNode[] {
    if (this.knownChildren) return this.knownChildren;
    const { slots } = this.source;
    const children: RawNode[] = [];
    for (let at = this.index + slotsPerNode; at < slots[this.index + 3]!; at = slots[at + 3]!) {
      children.push(new RawNode(this.source, at));
    }
    return (this.knownChildren = children);
  }

  /** The children that are not keywords or punctuation. */
  get parts(): readonly RawNode[] {
    return this.children.filter((child) => child.isNamed);
  }

  /** A child that the grammar promises. Negative positions count from the end. */
  child(position: number): RawNode {
    return this.children.at(position)!;
  }

  /** A part that the grammar promises. Negative positions count from the end. */
  part(position: number): RawNode {
    return this.parts.at(position)!;
  }

  find(type: string): RawNode | undefined {
    return this.children.find((child) => child.type === type);
  }

  all(type: string): RawNode[] {
    return this.children.filter((child) => child.type === type);
  }

  /** Where each node of a type starts, at any depth. */
  startsOfAll(type: string): number[] {
    const { slots, types, offset } = this.source;
    const starts: number[] = [];
    for (let at = this.index; at < slots[this.index + 3]!; at += slotsPerNode) {
      if (types.names[slots[at]!] === type) starts.push(slots[at + 1]! + offset);
    }
    return starts;
  }

  /** The child that follows the first child of a type. */
  after(type: string): RawNode | undefined {
    const position = this.children.findIndex((child) => child.type === type);
    return position < 0 ? undefined : this.children[position + 1];
  }

  /** The child that comes before the first child of a type. */
  before(type: string): RawNode | undefined {
    return this.children[this.children.findIndex((child) => child.type === type) - 1];
  }
}

/** The smallest regions that did not parse. */
export function errorSpans(root: RawNode): Span[] {
  const spans: Span[] = [];
  const pending = root.isDamaged ? [root] : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const damaged = node.children.filter((child) => child.isDamaged);
    if (node.type === 'ERROR' || damaged.length === 0) spans.push({ start: node.start, end: node.end });
    else for (const child of damaged) pending.push(child);
  }
  return spans.reverse();
}
