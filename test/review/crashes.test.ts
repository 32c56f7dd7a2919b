import { describe, expect, it } from 'vitest';
import { dryRunSentence } from '../../src/report/scenes.js';
import { check } from '../../src/review/check.js';
import { review } from '../../src/review/review.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { ghostref } from '../cli/ghostref.js';
import { game, objects } from '../support/games.js';
import { Workspace } from '../support/workspace.js';

type Files = Record<string, string>;

const rules = ['scene-crash', 'unassigned-serialized-field', 'unchecked-find'];
const checked = (files: Files, only = rules) => check({ snapshot: memorySnapshot(files), rules: only });
const reviewed = (base: Files, head: Files) =>
  review({ base: memorySnapshot(base), head: memorySnapshot(head), rules });

const door = '[SerializeField] GameObject key;\nvoid Start() { key.SetActive(false); }';
const level = (key: string) => objects({ name: 'Door', scripts: { Door: [`key: ${key}`] } });
const [empty, filled] = [level('{fileID: 0}'), level('@Door')];
const counter = (index: number) => `int[] counts = new int[2];\nvoid Start() { counts[${index}]++; }`;
const counted = objects({ name: 'Till', scripts: { Till: [] } });

describe('a crash that a rule covers', () => {
  it('keeps the id, place and fingerprint of its finding, and gets the stack', async () => {
    const files = game({ Door: door }, { 'Level.unity': empty });
    const [{ rule, path, line, fingerprint, cause }] = (await checked(files, ['unassigned-serialized-field'])).findings;
    const { findings } = await checked(files);
    expect(findings).toMatchObject([{ rule, path, line, fingerprint, cause, kind: 'crash-on-start', level: 'error' }]);
    expect(findings[0].evidence[0]).toEqual({
      path: 'Assets/Door.cs',
      line: 4,
      note: 'Thrown in `Door.Start`, on `Door`',
    });
  });

  it('is silenced with that rule', async () => {
    const files = game({ Door: `// ghostref-ignore unassigned-serialized-field\n${door}` }, { 'Level.unity': empty });
    expect((await checked(files)).findings).toEqual([]);
  });

  it('is cleared where every scene has what the code looks for', async () => {
    const scripts = { Door: 'void Start() { GameObject.Find("Key").SetActive(true); }' };
    const scene = objects({ name: 'Door', scripts: { Door: [] } }, { name: 'Key' });
    const files = game(scripts, { 'Level.unity': scene });
    expect((await checked(files, ['unchecked-find'])).findings).toHaveLength(1);
    expect((await checked(files)).findings).toEqual([]);
    const without = game(scripts, { 'Level.unity': level('@Door') });
    expect((await checked(without)).findings).toMatchObject([{ rule: 'unchecked-find', kind: 'crash-on-start' }]);
  });
});

it('a check of one script runs the scenes that use it', async () => {
  const files = game(
    { Till: counter(2) + 'void OnMouseDown() { SceneManager.LoadScene(name); }', Door: door },
    { 'Shop.unity': counted, 'Level.unity': empty },
  );
  const { findings, scenes } = await check({ snapshot: memorySnapshot(files), rules, paths: ['Assets/Till.cs'] });
  expect({ findings, scenes }).toMatchObject({
    findings: [{ rule: 'scene-crash' }],
    scenes: [{ path: 'Assets/Shop.unity' }],
  });
});

describe('a review', () => {
  it('reports one cause once, with its scenes, and runs only those that the change can affect', async () => {
    const scenes = { 'Shop.unity': counted, 'Bank.unity': counted, 'Level.unity': filled };
    const load = 'void OnMouseDown() { SceneManager.LoadScene(name); }';
    const version = (index: number) => game({ Till: counter(index) + load, Door: door }, scenes);
    const analysis = await reviewed(version(1), version(2));
    expect(analysis.findings).toMatchObject([{ rule: 'scene-crash', path: 'Assets/Till.cs', line: 4 }]);
    expect(analysis.findings[0].title).toMatch(/`Shop`.*`Bank`|`Bank`.*`Shop`/);
    expect(analysis.scenes!.map(({ path }) => path).sort()).toEqual(['Assets/Bank.unity', 'Assets/Shop.unity']);
    expect(dryRunSentence(analysis.scenes)).toBe('Dry run: 2 scenes run.');
  });

  it('is silent about a crash that the base has, though its lines move and its scene is renamed', async () => {
    const base = game({ Till: counter(2) }, { 'Shop.unity': counted });
    const head = game({ Till: `\n\nint sales;\n${counter(2)}` }, { 'Store.unity': counted });
    const analysis = await reviewed(base, head);
    expect([analysis.findings, analysis.scenes]).toEqual([[], [{ path: 'Assets/Store.unity', outcome: 'run' }]]);
  });

  it('reports a crash that an edit of the scene alone brings', async () => {
    const { findings } = await reviewed(
      game({ Door: door }, { 'Level.unity': filled }),
      game({ Door: door }, { 'Level.unity': empty }),
    );
    expect(findings).toMatchObject([{ rule: 'unassigned-serialized-field', kind: 'crash-on-start' }]);
  });

  it('tries the other order where one script uses what another has just set', async () => {
    const scene = objects({ name: 'Bank', scripts: { Bank: [] } }, { name: 'Till', scripts: { Till: [] } });
    const version = (message: string) =>
      game(
        {
          Bank: 'public static Bank Main; public int coins; void Awake() { Main = this; }',
          Till: `void ${message}() { Bank.Main.coins++; }`,
        },
        { 'Shop.unity': scene },
      );
    expect((await reviewed(version('Start'), version('Awake'))).findings).toMatchObject([
      { kind: 'crash-in-one-order' },
    ]);
  });

  it('runs no scene for a change to comments alone', async () => {
    const version = (comment: string) => game({ Till: `${comment}\n${counter(2)}` }, { 'Shop.unity': counted });
    expect((await reviewed(version(''), version('// Counts the sales.'))).scenes).toEqual([]);
  });

  it('says that a scene was cut short', async () => {
    const version = (condition: string) =>
      game({ Till: `void Start() { while (${condition}) { } }` }, { 'Shop.unity': counted });
    const { scenes } = await reviewed(version('false'), version('true'));
    expect(dryRunSentence(scenes)).toBe('Dry run: 1 scene run, 1 of them cut short by a limit.');
  });
});

it('ghostref dry-run prints each scene, and never calls one clean that was cut short', async () => {
  const scenes = { 'Shop.unity': counted, 'Level.unity': empty };
  const { dir } = Workspace.repository(game({ Door: door, Till: 'void Start() { for (;;) { } }' }, scenes));
  const text = await ghostref(dir, 'dry-run Shop Assets/Level.unity');
  expect(text.code).toBe(1);
  expect(text.stdout).toMatch(
    /^Assets\/Shop.unity: cut short \(too many steps in one method\)\n {2}Ran 1 of 1 method in 1 script/,
  );
  expect(text.stdout).toContain(
    'error: `Door.Start` throws `NullReferenceException` when `Level` starts\n    Assets/Door.cs:4',
  );
  const json = await ghostref(dir, 'dry-run Level --rev HEAD --format json');
  expect(JSON.parse(json.stdout).scenes).toMatchObject([
    { path: 'Assets/Level.unity', crashes: [{ kind: 'crash-on-start' }] },
  ]);
  expect(await ghostref(dir, 'dry-run Attic')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no scene Attic'),
  });
});
