// Arranges the changes of an asset as the Hierarchy window shows its objects.
import type { AssetChange } from '../analysis/asset-diff/index.js';
import { remember } from '../semantics/collections.js';

export interface Row {
  readonly depth: number;
  /** Set in the row of an object. Ancestors that have no change of their own share a row, as `Canvas/Pause`. */
  readonly name?: string | undefined;
  /** In the row of an object, that it is added or removed. */
  readonly change?: AssetChange | undefined;
}

interface Branch {
  readonly name: string;
  readonly changes: AssetChange[];
  readonly children: Map<string, Branch>;
}

/** Deeper rows are indented no further. */
const maxDepth = 12;

/** Siblings keep the order of their first changes, so the most important come first. */
export function rowsOf(changes: readonly AssetChange[]): Row[] {
  const newBranch = (name: string): Branch => ({ name, changes: [], children: new Map() });
  const root = newBranch('');
  for (const change of changes) {
    change.hierarchy
      .reduce((branch, { name, id }) => remember(branch.children, id, () => newBranch(name)), root)
      .changes.push(change);
  }

  const rows: Row[] = [];
  const addContent = ({ changes, children }: Branch, depth: number): void => {
    for (const change of changes) if (!isOfObject(change)) rows.push({ depth, change });
    for (const child of children.values()) addObject(child.name, child, depth);
  };
  const addObject = (name: string, branch: Branch, depth: number): void => {
    const [only, another] = branch.children.values();
    if (branch.changes.length === 0 && only && !another && only.changes.length === 0) {
      return addObject(`${name}/${only.name}`, only, depth);
    }
    const own = branch.changes.filter(isOfObject);
    for (const change of own.length > 0 ? own : [undefined]) rows.push({ depth, name, change });
    addContent(branch, Math.min(depth + 1, maxDepth));
  };
  addContent(root, 0);
  return rows;
}

function isOfObject({ kind }: AssetChange): boolean {
  return kind === 'added' || kind === 'removed';
}
