// What a bad merge leaves in a scene or prefab: an id that two objects have, or that the hierarchy names and none has.
import type { AssetDocument } from './documents.js';

export interface Damage {
  readonly kind: 'doubled' | 'dangling';
  readonly id: bigint;
  /** The document that repeats the id, or that names it. */
  readonly document: AssetDocument;
  /** What the id is to that document. */
  readonly role?: 'component' | 'child' | 'parent' | 'GameObject';
}

const maxDamage = 50;

/** Collects the ids of one file while it is scanned. */
export class DamageFinder {
  private readonly ids = new Set<bigint>();
  private readonly doubled: Damage[] = [];
  private readonly awaited = new Map<bigint, Damage>();

  declare(document: AssetDocument): void {
    const { id } = document;
    if (this.ids.has(id)) this.doubled.push({ kind: 'doubled', id, document });
    this.ids.add(id);
    this.awaited.delete(id);
  }

  name(document: AssetDocument, role: NonNullable<Damage['role']>, id: bigint): void {
    if (id !== 0n && !this.ids.has(id)) this.awaited.set(id, { kind: 'dangling', id, document, role });
  }

  /** The items of a list such as `m_Children`. */
  nameListed(document: AssetDocument, role: NonNullable<Damage['role']>, text: string): void {
    for (const [, id] of text.matchAll(/\n {2}- (?:\w{1,12}: )?\{fileID: (-?\d{1,20})\}/g)) {
      this.name(document, role, BigInt(id!));
    }
  }

  get found(): Damage[] {
    return [...this.doubled, ...this.awaited.values()].slice(0, maxDamage);
  }
}
