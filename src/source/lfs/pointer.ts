import { createHash } from 'node:crypto';

/** What git holds in place of a file in LFS. */
export interface Pointer {
  /** The SHA-256 of the content. */
  readonly oid: string;
  readonly size: number;
}

/** Git LFS allows no longer pointer. */
export const maxPointerBytes = 1024;

const version = 'version https://git-lfs.github.com/spec/v1';

export function oidOf(content: Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

export function pointerTo(content: Uint8Array): Uint8Array {
  return Buffer.from(`${version}\noid sha256:${oidOf(content)}\nsize ${content.length}\n`);
}

export function readPointer(bytes: Uint8Array): Pointer | undefined {
  const text = bytes.length > maxPointerBytes ? '' : Buffer.from(bytes).toString('latin1');
  if (!text.startsWith(version)) return undefined;
  const [, oid, size] = /^oid sha256:([0-9a-f]{64})\r?\nsize (\d{1,15})\r?$/m.exec(text) ?? [];
  return oid ? { oid, size: Number(size) } : undefined;
}
