import { LfsAssets } from '../assets/lfs-assets.js';
import { assetMarkdown } from '../report/asset-markdown.js';
import { assetText } from '../report/asset-text.js';
import { comparedSentence } from '../report/compared.js';
import { inertJson } from '../report/json.js';
import { escapeAll } from '../report/markdown.js';
import { printable } from '../report/plain.js';
import { diff } from '../review/asset-changes.js';
import { localLfsStore } from '../source/lfs/store.js';
import { spelledAsIn } from '../source/paths.js';
import type { Invocation } from './flags.js';
import { type LocalChange, localChange } from './local-change.js';
import { pathInProject } from './named-paths.js';
import { usesColour } from './terminal.js';

export interface DiffFlags {
  readonly base?: string;
  readonly head?: string;
  readonly staged?: boolean;
  readonly format: 'text' | 'markdown' | 'json';
}

export async function diffCommand(named: readonly string[], flags: DiffFlags, at: Invocation): Promise<void> {
  const change = localChange(flags, at);
  const { base, head, compared } = change;
  const inFull = named.length > 0;
  const paths = inFull ? pathsIn(change, named, at) : undefined;
  const lfs = new LfsAssets(localLfsStore(at.dir));
  const result = await diff({
    base: lfs.over(base),
    head: lfs.over(head),
    paths,
    listsDocuments: flags.format === 'json',
  });
  const sides = comparedSentence(compared);
  const print = {
    text: () => `${assetText(result, { colour: usesColour(at), inFull })}\n${printable(sides)}`,
    markdown: () => `${assetMarkdown(result, { inFull })}\n\n${escapeAll(sides)}`,
    json: () => inertJson({ version: 1, compared, ...result }),
  };
  at.stdout.write(`${print[flags.format]()}\n`);
}

/** A file that the change deletes can be named too. */
function pathsIn({ base, head }: LocalChange, named: readonly string[], at: Invocation): string[] {
  const files = [head, base].flatMap((snapshot) => snapshot.list('').map(({ path }) => path));
  return named.map((typed) => {
    const path = spelledAsIn(files, pathInProject(typed, at));
    if (path === undefined) throw new Error(`${typed} is in neither version.`);
    return path;
  });
}
