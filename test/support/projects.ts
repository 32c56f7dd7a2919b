// Reads the folders of test/projects.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { check, memorySnapshot, review } from '../../src/index.js';
import type { Files } from './case-files.js';

const root = fileURLToPath(new URL('../projects', import.meta.url));
const mark = /[ \t]*(?:\/\/|#) *expect: (comment|finding)\s*$/;

/** Such as `quiet/search-until-found`. */
export function projectNames(): string[] {
  return readdirSync(root).flatMap((group) => readdirSync(join(root, group)).map((name) => `${group}/${name}`));
}

export function readProject(name: string) {
  const [files, before]: Files[] = [{}, {}];
  const marks: { path: string; line: number; needsComment: boolean }[] = [];
  for (const entry of readdirSync(join(root, name), { recursive: true }) as string[]) {
    const [location, path] = [join(root, name, entry), entry.replaceAll('\\', '/')];
    if (!statSync(location).isFile() || path === 'NOTE.txt') continue;
    const lines = readFileSync(location, 'utf8').split('\n');
    const text = lines.map((line) => line.replace(mark, '')).join('\n');
    if (path.endsWith('.before')) {
      before[path.slice(0, -'.before'.length)] = text;
      continue;
    }
    files[path] = text;
    for (const [index, line] of lines.entries()) {
      const kind = mark.exec(line)?.[1];
      if (kind) marks.push({ path, line: index + 1, needsComment: kind === 'comment' });
    }
  }
  const baseFiles = Object.keys(before).length > 0 ? { ...files, ...before } : undefined;
  return { files, baseFiles, marks };
}

export function analyseProject({ files, baseFiles }: { files: Files; baseFiles: Files | undefined }) {
  const head = memorySnapshot(files);
  return baseFiles ? review({ base: memorySnapshot(baseFiles), head }) : check({ snapshot: head });
}
