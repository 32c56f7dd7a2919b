// Draws commits that may fix a crash, for a reader to confirm. Nothing here knows what the rules cover.
import { digest } from '../../src/review/fingerprints.js';
import { Git } from '../../src/source/git.js';
import { type Row, short } from './tables.js';

export interface Candidate extends Pick<Row<'crashes'>, 'repo' | 'fix' | 'drawn'> {
  readonly subject: string;
  readonly files: readonly string[];
}

type Pool = Candidate['drawn'];

const crashWords =
  /null|\bNRE\b|nullref|exception|crash|missing ?ref|unassigned|out ?of ?(?:range|bounds)|(?:fix|solv|remov).*\berrors?\b|\berrors?\b.*fix|エラー|例外|에러|예외/i;
const addedNullCheck = /^\+.*(?:[!=]= *null\b|\w\?\.\w|\bif *\(!?[\w.]+\))/m;
const emptiedField = /^- +(?!m_)(\w+): \{fileID: 0\}/gm;
const mostFiles = { message: 10, code: 3, asset: 3 };
const longestDiff = { code: 14, asset: 120 };
/** Diffs of scenes are slow, so a game's search ends after this many. */
const mostDiffs = 120;

/** Up to `each` commits of every pool, in an order that `seed` fixes. */
export function drawCandidates(repo: string, clone: string, head: string, each: number, seed: string): Candidate[] {
  const git = new Git(clone);
  const options = ['--no-merges', '--min-parents=1', '--no-renames', '--full-history', '--name-status'];
  const paths = ['*.cs', '*.unity', '*.prefab', '*.asset'];
  const log = git.text(['-c', 'core.quotePath=false', 'log', ...options, '--format=%x00%H %s', head, '--', ...paths]);
  const commits = log
    .split('\0')
    .slice(1)
    .map((entry) => {
      const [header = '', ...changes] = entry.split('\n').filter(Boolean);
      const files = changes.map((change) => change.slice(2));
      const onlyEdits = changes.every((change) => change.startsWith('M'));
      return { repo, fix: short(header), subject: header.slice(41), files, onlyEdits, lot: digest(seed, header) };
    })
    .sort((a, b) => a.lot.localeCompare(b.lot));

  const taken = new Map<string, Candidate>();
  for (const drawn of ['message', 'code', 'asset'] as const) {
    let [found, diffs] = [0, 0];
    for (const { onlyEdits, lot: _lot, ...commit } of commits) {
      if (found === each || diffs === mostDiffs) break;
      if (taken.has(commit.fix) || commit.files.length > mostFiles[drawn]) continue;
      if (drawn === 'message' ? !crashWords.test(commit.subject) : !onlyEdits || !hasFilesOf(drawn, commit.files))
        continue;
      if (drawn !== 'message' && (diffs++, !hasShapeOf(drawn, git, commit))) continue;
      taken.set(commit.fix, { ...commit, drawn });
      found++;
    }
  }
  return [...taken.values()];
}

function hasFilesOf(pool: Pool, files: readonly string[]): boolean {
  return files.length > 0 && files.every((file) => file.endsWith('.cs') === (pool === 'code'));
}

/** A small change that adds a null check, or that fills an empty Inspector field. */
function hasShapeOf(pool: 'code' | 'asset', git: Git, { fix, files }: Pick<Candidate, 'fix' | 'files'>): boolean {
  const literal = files.map((file) => `:(literal)${file}`);
  const diff = git.tryText(['diff-tree', '-r', '-w', '-U0', `${fix}^`, fix, '--', ...literal]) ?? '';
  if ((diff.match(/^[+-](?![+-]{2} )/gm)?.length ?? 0) > longestDiff[pool]) return false;
  if (pool === 'code') return addedNullCheck.test(diff);
  return [...diff.matchAll(emptiedField)].some(([, key]) =>
    new RegExp(`^\\+ +${key}: \\{fileID: -?[1-9]`, 'm').test(diff),
  );
}
