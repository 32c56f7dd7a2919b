import { existsSync } from 'node:fs';
import { LfsAssets } from '../assets/lfs-assets.js';
import { assetMarkdown } from '../report/asset-markdown.js';
import { assetText } from '../report/asset-text.js';
import { comparedSentence } from '../report/compared.js';
import { inertJson } from '../report/json.js';
import { escapeAll } from '../report/markdown.js';
import { printable } from '../report/plain.js';
import { diff } from '../review/asset-changes.js';
import { gitSnapshot } from '../source/git-snapshot.js';
import { Git } from '../source/git.js';
import { localLfsStore } from '../source/lfs/store.js';
import { memorySnapshot } from '../source/memory-snapshot.js';
import { spelledAsIn } from '../source/paths.js';
import type { Invocation } from './flags.js';
import { type LocalChange, localChange } from './local-change.js';
import { locationOf, pathInProject } from './named-paths.js';
import { usesColour } from './terminal.js';

export interface DiffFlags {
  readonly base?: string;
  readonly head?: string;
  readonly staged?: boolean;
  readonly format: 'text' | 'markdown' | 'json';
}

/** For output that goes to no terminal. */
const defaultWidth = 100;

export async function diffCommand(args: readonly string[], flags: DiffFlags, at: Invocation): Promise<void> {
  const ofCommit = args.length > 0 ? changeOfCommit(args[0]!, flags, at) : undefined;
  const change = ofCommit ?? localChange(flags, at);
  const named = ofCommit ? args.slice(1) : args;
  const width = at.stdout.columns || Number(at.env.COLUMNS) || defaultWidth;
  const { base, head, compared } = change;
  const inFull = named.length > 0;
  const paths = inFull ? pathsIn(change, named, at) : undefined;
  const lfs = new LfsAssets(localLfsStore(at.dir));
  const result = await diff({
    base: lfs.over(base),
    head: lfs.over(head),
    paths,
    inFull,
    listsDocuments: flags.format === 'json',
  });
  const sides = comparedSentence(compared);
  const print = {
    text: () => `${assetText(result, { colour: usesColour(at), inFull, width })}\n${printable(sides)}`,
    markdown: () => `${assetMarkdown(result, { inFull })}\n\n${escapeAll(sides)}`,
    json: () => inertJson({ version: 1, compared, ...result }),
  };
  at.stdout.write(`${print[flags.format]()}\n`);
}

/** What one commit changes, if the argument names a commit. A file of the same name wins. */
function changeOfCommit(name: string, flags: DiffFlags, at: Invocation): LocalChange | undefined {
  if (flags.head !== undefined || flags.staged || existsSync(locationOf(name, at))) return undefined;
  const git = new Git(at.dir);
  const commit = git.findCommit(name);
  if (!commit) return undefined;
  if (flags.base !== undefined || git.findCommit(`${name}^`))
    return localChange({ base: flags.base ?? `${name}^`, head: name }, at);
  if (/^parent /m.test(git.text(['cat-file', 'commit', commit]).split('\n\n')[0]!)) {
    throw new Error(`This shallow clone lacks the parent of ${name}. Run \`git fetch --deepen=1\`.`);
  }
  const compared = { base: { name: 'nothing' }, head: { name, commit } };
  return { base: memorySnapshot({}), head: gitSnapshot(at.dir, commit), compared };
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
