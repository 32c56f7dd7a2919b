import { git } from './git.js';

export interface ChangedFile {
  readonly filename: string;
  readonly previous_filename?: string;
  readonly status: string;
  readonly patch?: string;
}

const statuses: Record<string, string> = { A: 'added', D: 'removed', M: 'modified', R: 'renamed', T: 'changed' };
/** GitHub leaves out the patch of a large file. It does not publish the size. */
const largestPatch = 500_000;

export async function changedFiles(dir: string, from: string, to: string): Promise<ChangedFile[]> {
  const [names, patches] = await Promise.all([
    git(dir, ['diff', '-M', '--name-status', '-z', from, to]),
    git(dir, ['diff', '-M', '-U3', from, to]),
  ]);
  const fields = names.toString().split('\0');
  const sections = `\n${patches}`.split('\ndiff --git ').slice(1);
  return sections.map((section) => {
    const status = statuses[fields.shift()![0]!]!;
    const previous_filename = status === 'renamed' ? fields.shift() : undefined;
    const start = section.indexOf('\n@@ ');
    const hasPatch = start >= 0 && section.length < largestPatch;
    const patch = hasPatch ? section.slice(start + 1).replace(/\n$/, '') : undefined;
    return { filename: fields.shift()!, previous_filename, status, patch };
  });
}

/** The index of the hunk whose new side holds a line, or -1. It goes by the headers alone. */
export function hunkIndex(patch: string, line: number): number {
  const headers = [...patch.matchAll(/(?:^|\n)@@ -\S+ \+(\d+)(?:,(\d+))? @@/g)];
  return headers.findIndex(([, start, count = '1']) => line >= Number(start) && line < Number(start) + Number(count));
}
