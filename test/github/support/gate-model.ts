// A pull request as its team knows it: which bugs it has, which a finished review found, and which they dismissed.
// It learns what a comment or an id stands for from the text that a person would read, never from a marker.
import { expect } from 'vitest';
import { memorySnapshot } from '../../../src/source/memory-snapshot.js';
import type { CheckRun, Files, Pull, ReviewComment, StandIn } from '../../support/github/index.js';
import type { Reply } from '../../support/github/records.js';
import { game, scenePath, sceneWith, scriptPath, turret } from '../../support/stored-field.js';
import { idsIn } from './deliveries.js';
import { project, script, settingsPath } from './project.js';

/** Each script can make its type with `new` in two places, which share a cause. */
const types = ['Enemy', 'Light', 'Camera'];
export const bugs = [...types.flatMap((type) => [`${type} 0`, `${type} 1`]), 'renamed field'];

interface Commit {
  readonly files: Record<string, string>;
  /** The bug at each `File.cs:line`, and which of its lives that is. */
  readonly places: Map<string, { bug: string; life: number }>;
}

interface Dismissal {
  readonly comment: Reply;
  readonly bugs: readonly { bug: string; life: number }[];
}

export class GateModel {
  pull: Pull;
  /** The bugs of the head, each with the number of times that it has been written. */
  readonly present = new Map<string, number>();
  /** Those of them that a finished review has found. */
  readonly found = new Set<string>();
  readonly dismissals: Dismissal[] = [];
  /** The heads whose unfinished review a person has accepted. */
  readonly waivers: string[] = [];
  readonly badCommands: Reply[] = [];
  private readonly lives = new Map<string, number>();
  private readonly moves = new Map(types.map((type) => [type, 0]));
  private readonly commits = new Map<string, Commit>();
  private onMain: Record<string, string>;

  constructor(readonly settings: { incomplete: string; maxComments: number }) {}

  async open(github: StandIn): Promise<void> {
    const name = `acme/game${github.repositories.length}`;
    const text = `incomplete: ${this.settings.incomplete}\nmax-comments: ${this.settings.maxComments}`;
    this.onMain = { ...project, ...game, [scenePath]: github.lfs.add(name, sceneWith()), [settingsPath]: text };
    const repository = await github.createRepository(name, this.onMain);
    this.commits.set(repository.branches.get('main'), { files: this.onMain, places: new Map() });
    await this.commit(async (files) => (this.pull = await repository.openPull({ files })).headSha);
  }

  readonly snapshotAt = (sha: string) => memorySnapshot(this.commits.get(sha).files);

  pathOf(type: string): string {
    return `Assets/${type}Maker${this.moves.get(type)}.cs`;
  }

  /** Writes a bug, or fixes it if it is there. */
  toggle(bug: string): void {
    this.found.delete(bug);
    if (this.present.delete(bug)) return;
    this.lives.set(bug, (this.lives.get(bug) ?? 0) + 1);
    this.present.set(bug, this.lives.get(bug));
  }

  /** Renames a script and its class. */
  move(type: string): void {
    this.moves.set(type, this.moves.get(type) + 1);
  }

  /** `write` gets what differs from the base, and gives the commit's id. */
  async commit(write: (files: Files) => Promise<string>): Promise<string> {
    const files = { [scriptPath]: turret(this.present.has('renamed field') ? 'reach' : 'range') };
    const places: Commit['places'] = new Map();
    const place = (path: string, line: number, bug: string) =>
      this.present.has(bug) && places.set(`${path.split('/').at(-1)}:${line}`, { bug, life: this.present.get(bug) });
    place(scriptPath, 4, 'renamed field');
    for (const type of types) {
      const path = this.pathOf(type);
      const members = [`new ${type}()`, `new global::${type === 'Enemy' ? '' : 'UnityEngine.'}${type}()`].map(
        (made, index) => {
          return `public ${type} Make${index}() { return ${place(path, index + 4, `${type} ${index}`) ? made : 'null'}; }`;
        },
      );
      files[path] = script(path.slice('Assets/'.length, -'.cs'.length), ...members);
    }
    const sha = await write(files);
    this.commits.set(sha, { files: { ...this.onMain, ...files }, places });
    return sha;
  }

  /** The files of the head that are to go, as a push must name them. */
  get deletions(): Files {
    const paths = Object.keys(this.commits.get(this.pull.headSha).files).filter((path) => path.includes('Maker'));
    return Object.fromEntries(paths.map((path) => [path, null]));
  }

  /** The places that a comment stands on, or lists as having the same cause. */
  bugsShownBy({ path, line, body, commit_id }: ReviewComment): Dismissal['bugs'] {
    const others = /The same .*(\n- .*)*/.exec(body)?.[0] ?? '';
    const linked = Array.from(others.matchAll(/(\w+\.cs)#L(\d+)/g), ([, file, at]) => `${file}:${at}`);
    const { places } = this.commits.get(commit_id);
    return [`${path.split('/').at(-1)}:${line}`, ...linked].flatMap((place) => places.get(place) ?? []);
  }

  /** Each id in a summary's rows, with the bug that its row shows. A row of an earlier commit has its earlier place. */
  rowsOf({ output }: CheckRun): { id: string; shown: Dismissal['bugs'] }[] {
    const rows = output.summary.split('### Dismissed')[0].match(/^- .*gr-.*/gm) ?? [];
    return rows.map((row) => {
      const [place] = /\w+\.cs:\d+/.exec(row);
      const shown = [...this.commits.values()].flatMap(({ places }) => places.get(place) ?? []).slice(-1);
      // A row without a link was carried over, so it may be about an earlier life of the bug.
      return { id: idsIn(row)[0], shown: row.includes('](') ? shown : shown.map(({ bug }) => ({ bug, life: 0 })) };
    });
  }

  /** A bug that was fixed and written again is the same code, so its dismissal may or may not count. */
  mayBeDismissed(bug: string): boolean {
    return this.dismissals.some((dismissal) => dismissal.bugs.some((shown) => shown.bug === bug));
  }

  isSurelyDismissed(bug: string): boolean {
    const life = this.present.get(bug);
    return this.dismissals.some((dismissal) =>
      dismissal.bugs.some((shown) => shown.bug === bug && shown.life === life),
    );
  }

  expectNothingSaidTwice(): void {
    const explained = this.pull.comments.map((comment) => JSON.stringify(this.bugsShownBy(comment)[0]));
    expect(explained, 'each bug has at most one comment').toEqual([...new Set(explained)]);
  }
}
