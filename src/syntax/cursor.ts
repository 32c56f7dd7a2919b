// A quicker way through tree-sitter's trees. It rests on the runtime's exports, so package.json pins the version.
import type { Tree, TreeCursor } from 'web-tree-sitter';

export type Cursor = Pick<
  TreeCursor,
  'nodeTypeId' | 'startIndex' | 'endIndex' | 'gotoFirstChild' | 'gotoNextSibling' | 'gotoParent' | 'delete'
>;

type Question = 'current_node_type_id' | 'start_index' | 'end_index';
type Action = 'new' | 'delete' | 'goto_first_child' | 'goto_next_sibling' | 'goto_parent';

/** `Parser.init` adds the runtime's exports to the object that it is given. */
export const runtime = {} as Record<`_ts_tree_cursor_${Question | Action}_wasm`, (tree: number) => number>;

/**
 * The runtime works on the cursor that lies in its transfer buffer. `TreeCursor` copies itself in and out around each
 * call, which triples the cost of reading a tree. This one stays there, so nothing else may use tree-sitter meanwhile.
 */
export class BareCursor implements Cursor {
  private readonly tree: number;

  constructor(tree: Tree) {
    this.tree = (tree as unknown as { 0: number })[0];
    // Any question to a node leaves it in the buffer.
    void tree.rootNode.hasError;
    runtime._ts_tree_cursor_new_wasm(this.tree);
  }

  get nodeTypeId(): number {
    return runtime._ts_tree_cursor_current_node_type_id_wasm(this.tree);
  }

  get startIndex(): number {
    return runtime._ts_tree_cursor_start_index_wasm(this.tree);
  }

  get endIndex(): number {
    return runtime._ts_tree_cursor_end_index_wasm(this.tree);
  }

  gotoFirstChild(): boolean {
    return runtime._ts_tree_cursor_goto_first_child_wasm(this.tree) === 1;
  }

  gotoNextSibling(): boolean {
    return runtime._ts_tree_cursor_goto_next_sibling_wasm(this.tree) === 1;
  }

  gotoParent(): boolean {
    return runtime._ts_tree_cursor_goto_parent_wasm(this.tree) === 1;
  }

  delete(): void {
    runtime._ts_tree_cursor_delete_wasm(this.tree);
  }
}
