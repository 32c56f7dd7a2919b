import { forEachChild } from './children.js';
import type { Block, Node, SourceFile, Statement } from './tree.js';

/** In place of a subtree's end: the node is a block whose statements are listed elsewhere. */
const listedElsewhere = -1;

/** A file's nodes in one list, parents first, so that a walk is a loop. Adding nodes also sets their `parent`. */
export class WalkOrder {
  private readonly nodes: Node[] = [];
  /** The place after each node's subtree. */
  private readonly ends: number[] = [];
  private readonly deferred: DeferredBlock[] = [];

  add(roots: readonly Node[], parent: Node | undefined): void {
    const { nodes, ends } = this;
    const first = nodes.length;
    const pending = roots.toReversed();
    const parents = roots.map(() => -1);
    const parentPlaces: number[] = [];
    let place = first;
    const push = (child: Node): void => void pending.push(child);

    for (let node = pending.pop(); node; node = pending.pop(), place++) {
      const above = parents.pop()!;
      const linked = node as { parent: Node | undefined; place: number };
      linked.parent = above < 0 ? parent : nodes[above];
      linked.place = place;
      nodes.push(node);
      parentPlaces.push(above);
      if (node instanceof DeferredBlock) {
        ends.push(listedElsewhere);
        this.deferred.push(node);
        continue;
      }
      ends.push(place + 1);
      const firstChild = pending.length;
      forEachChild(node, push);
      reverseFrom(pending, firstChild);
      while (parents.length < pending.length) parents.push(place);
    }
    for (let child = place - 1; child >= first; child--) {
      const above = parentPlaces[child - first]!;
      if (above >= 0) ends[above] = Math.max(ends[above]!, ends[child]!, child + 1);
    }
  }

  walk(root: Node, visit: (node: Node) => unknown): void {
    const { nodes, ends } = this;
    const last = Math.max(ends[root.place]!, root.place + 1);
    for (let place = root.place; place < last;) {
      const node = nodes[place]!;
      const end = ends[place]!;
      const descends = visit(node) !== false;
      if (descends && end === listedElsewhere)
        for (const statement of (node as Block).statements) this.walk(statement, visit);
      place = descends || end === listedElsewhere ? place + 1 : end;
    }
  }

  expandAll(): void {
    for (const block of this.deferred.splice(0)) block.expand();
  }
}

function reverseFrom(nodes: Node[], first: number): void {
  for (let low = first, high = nodes.length - 1; low < high; low++, high--) {
    const lower = nodes[low]!;
    nodes[low] = nodes[high]!;
    nodes[high] = lower;
  }
}

/** A block whose statements are parsed when they are first asked for. */
export class DeferredBlock implements Block {
  readonly kind = 'block';
  readonly parent: Node | undefined = undefined;
  readonly place = 0;
  private known: readonly Statement[] | undefined;

  constructor(
    readonly file: SourceFile,
    readonly start: number,
    readonly end: number,
    private readonly parse: () => readonly Statement[],
  ) {}

  get statements(): readonly Statement[] {
    return this.known ?? this.expand();
  }

  expand(): readonly Statement[] {
    if (!this.known) this.file.order.add((this.known = this.parse()), this);
    return this.known;
  }
}
