// Gives the objects of one file their parents, and puts siblings and components in the editor's order.
import type { AssetDocument } from './documents.js';
import { referenceAfter, textAfter } from './scalars.js';
import type { SummaryBuilder } from './summary-builder.js';
import type { Component, HierarchyEntry } from './summary.js';

/** An item of `m_Component`, `m_Children` or `m_Roots`, or what an instance adds. */
const listed = /\n(?: {2}- (?:\w{1,12}: )?| {6}addedObject: )\{fileID: (-?\d{1,20})\}/g;

export class HierarchyScanner {
  private readonly positions = new Map<bigint, number>();
  private readonly parents = new Map<bigint, bigint>();
  private readonly unpacked = new Set<bigint>();

  constructor(private readonly summary: SummaryBuilder) {}

  /** For a GameObject, a transform, a prefab instance and the list of a scene's roots. */
  note({ id }: AssetDocument, text: string): void {
    let position = 0;
    for (const [, item] of text.matchAll(listed)) this.positions.set(BigInt(item!), position++);
    if (this.summary.objects.has(id)) {
      // Unity 4 and early 5 save an instance's objects in full, beside its overrides.
      const instance = referenceAfter(text, '\n  m_PrefabInternal:')?.id;
      if (instance && referenceAfter(text, '\n  m_PrefabParentObject:')?.id) this.unpacked.add(instance);
      return;
    }
    const parent = referenceAfter(text, '\n  m_Father:')?.id;
    if (parent) this.parents.set(id, parent);
    const rootOrder = textAfter(text, '\n  m_RootOrder:') ?? /: m_RootOrder\s{1,9}value: (\d{1,9})/.exec(text)?.[1];
    if (Number(rootOrder) >= 0 && !this.positions.has(id)) this.positions.set(id, Number(rootOrder));
  }

  finish(): void {
    const { objects, instances, components, standIns, componentsByOwner } = this.summary;
    for (const id of this.unpacked) instances.delete(id);
    for (const [transform, parent] of this.parents) {
      const object = objects.get(components.get(transform)?.owner ?? 0n);
      if (object) object.parent = parent;
    }
    const entryOf = (transform: bigint): HierarchyEntry | undefined => {
      const component = components.get(transform);
      const id = component?.className.endsWith('Transform') ? component.owner : transform;
      return objects.get(id) ?? instances.get(standIns.get(id)?.instance ?? id);
    };
    // What no list names keeps its line as its order, and so comes last.
    const unlisted = 2 ** 24;
    for (const entry of [...objects.values(), ...instances.values()]) entry.order += unlisted;
    for (const [id, position] of this.positions) {
      const entry = entryOf(id);
      if (entry) entry.order = position;
    }
    const positionOf = ({ id }: Component): number => this.positions.get(id) ?? unlisted;
    for (const [owner, list] of componentsByOwner)
      componentsByOwner.set(
        owner,
        list.toSorted((a, b) => positionOf(a) - positionOf(b)),
      );
    breakCycles([...objects.values(), ...instances.values()], ({ parent }) => entryOf(parent));
  }
}

/** A bad merge can leave an object below itself. It then becomes a root, so that every walk upwards ends. */
function breakCycles(
  entries: readonly HierarchyEntry[],
  parentOf: (entry: HierarchyEntry) => HierarchyEntry | undefined,
): void {
  const firstReachedFrom = new Map<HierarchyEntry, HierarchyEntry>();
  for (const start of entries) {
    let entry: HierarchyEntry | undefined = start;
    for (; entry && !firstReachedFrom.has(entry); entry = parentOf(entry)) firstReachedFrom.set(entry, start);
    if (entry && firstReachedFrom.get(entry) === start) entry.parent = 0n;
  }
}
