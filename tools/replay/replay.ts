import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Api from '../../src/index.js';
import { levelRank } from '../../src/review/levels.js';
import type { Commit } from './history.js';

/** A finding that would be an inline comment, with the lines around it. */
export interface Comment extends Api.Finding {
  readonly excerpt: readonly string[];
}

export interface Replayed extends Commit {
  readonly comments: readonly Comment[];
  readonly notices: number;
  readonly skipped: readonly Api.Skipped[];
  readonly milliseconds: number;
}

const contextLines = 3;

/** Reviews each commit against its parent, with the build of ghostref in the folder `build`. */
export async function* replay(
  build: string,
  clone: string,
  commits: readonly Commit[],
  rules?: string[],
): AsyncGenerator<Replayed> {
  const api = (await import(pathToFileURL(join(build, 'dist/index.js')).href)) as typeof Api;
  const cache = new api.SourceCache();
  for (const commit of commits) {
    const started = performance.now();
    const base = api.gitSnapshot(clone, commit.parent);
    const { findings, skipped, sources } = await api.review({ base, head: base.at(commit.sha), cache, rules });
    const inline = findings.filter(({ level }) => level !== 'notice');
    const errorsFirst = withoutRepeats(inline).sort((a, b) => levelRank(b.level) - levelRank(a.level));
    yield {
      ...commit,
      comments: errorsFirst.slice(0, api.defaultSettings.maxComments).map((finding) => ({
        ...finding,
        excerpt: excerptOf(sources[finding.path], finding),
      })),
      notices: findings.length - inline.length,
      skipped,
      milliseconds: Math.round(performance.now() - started),
    };
  }
}

/** The App comments once for repeats of a rule and symbol in a file. */
function withoutRepeats(findings: readonly Api.Finding[]): Api.Finding[] {
  const isSame = (a: Api.Finding, b: Api.Finding): boolean =>
    a.rule === b.rule && a.path === b.path && a.symbol === b.symbol;
  return findings.filter((finding) => findings.find((other) => isSame(finding, other)) === finding);
}

function excerptOf(source: string | undefined, { line }: Api.Finding): string[] {
  const first = Math.max(1, line - contextLines);
  const lines = source?.split(/\r\n?|\n/).slice(first - 1, line + contextLines) ?? [];
  return lines.map((text, index) => `${first + index === line ? '>' : ' '} ${first + index} ${text}`);
}
