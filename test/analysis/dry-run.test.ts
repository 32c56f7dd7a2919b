import { beforeAll, describe, expect, it } from 'vitest';
import { DryRun, type SceneResult } from '../../src/analysis/dry-run/index.js';
import { createModel } from '../../src/semantics/create-model.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { initParser } from '../../src/syntax/parse.js';
import { kindOfCrash } from '../../src/wording/crashes.js';
import { asset, gameObject, instance, lfsPointer } from '../support/assets.js';
import { game, objects, type Thing } from '../support/games.js';

beforeAll(() => initParser());

type Texts = Record<string, string>;

/** Runs `Level.unity`. */
function run(scripts: Texts, assets: Texts): SceneResult {
  return new DryRun(createModel(memorySnapshot(game(scripts, assets)))).scene('Assets/Level.unity');
}

const crashesOf = (scripts: Texts, assets: Texts) =>
  run(scripts, assets).crashes.map((crash) => `${kindOfCrash(crash).slice('crash-'.length)} ${crash.stack[0]!.member}`);

/** One object for each script, named like it. */
const each = (scripts: Texts, ...more: Thing[]) => ({
  'Level.unity': objects(...Object.keys(scripts).map((name) => ({ name, scripts: { [name]: [] } })), ...more),
});
const crashesIn = (scripts: Texts, ...more: Thing[]) => crashesOf(scripts, each(scripts, ...more));
const startWith = (statements: string, members = '') =>
  crashesIn({ A: `Light lamp; ${members} void Start() { ${statements} }` });
const crash = ['on-start A.Start'];
const use = 'lamp.enabled = true;';

describe('unknown conditions', () => {
  const maybe = 'if (UnityEngine.Random.value > 0.5f)';
  const set = 'lamp = gameObject.AddComponent<Light>();';

  it.each([
    ['after the branches rejoin', `${maybe} print(1); ${use}`, ''],
    ['after a loop that is left early', `while (true) { ${maybe} break; } ${use}`, ''],
    [
      'past a getter that only fills its own field',
      `var one = Lazy; ${maybe} print(Lazy); if (Lazy == one) ${use}`,
      'static A lazy; static A Lazy { get { if (lazy == null) lazy = FindObjectOfType<A>(); return lazy; } }',
    ],
    ['past code for the editor', `\n#if UNITY_EDITOR\n${set}\n#endif\n${use}`, ''],
  ])('still crashes %s', (_, statements, members) => expect(startWith(statements, members)).toEqual(crash));

  it.each([
    ['in the branch', `${maybe} ${use}`, ''],
    ['after a branch that returns', `${maybe} return; ${use}`, ''],
    ['after a branch that assigns', `${maybe} ${set} ${use}`, ''],
    ['after a branch whose callee assigns', `${maybe} Set(); ${use}`, `void Set() { ${set} }`],
    [
      'after a branch that raises an event',
      `ready += () => { ${set} }; ${maybe} ready(); ${use}`,
      'event Action ready;',
    ],
    [
      'after a branch that fills a list',
      `${maybe} Lamps.Add(null); print(Lamps[0]);`,
      'List<Light> all = new(); List<Light> Lamps => all;',
    ],
    ['after a callback was given to a plug-in', `Plugin.Run(() => { ${set} }); ${use}`, ''],
    ['after the script was given to a plug-in', `Plugin.Inject(this); ${use}`, ''],
    ['after code for some platforms', `\n#if UNITY_IOS\n${set}\n#endif\n${use}`, ''],
    ['where the exception is caught', `try { ${use} } catch (NullReferenceException) { }`, ''],
    ['on a field that a framework may set', 'other.enabled = true;', '[Inject] Light other;'],
  ])('does not crash %s', (_, statements, members) => expect(startWith(statements, members)).toEqual([]));

  it('does not run a script that may have switched itself off', () => {
    expect(crashesIn({ A: `Light lamp; void Awake() { ${maybe} enabled = false; } void Update() { ${use} }` })).toEqual(
      [],
    );
  });

  it('reports only the first of the nulls that one exception leaves', () => {
    expect(
      crashesIn({
        A: `Light lamp; string text; void Start() { ${use} text = ""; } void Update() { print(text.Length); }`,
      }),
    ).toEqual(crash);
  });
});

describe('stored values', () => {
  const withFields = (members: string, ...fields: string[]) =>
    crashesOf({ A: members }, { 'Level.unity': objects({ name: 'A', scripts: { A: fields } }) });

  it('replace initializers, which stay where a key is absent', () => {
    const members = `public bool lit = true; Light lamp; void Start() { if (lit) ${use} }`;
    expect([withFields(members), withFields(members, 'lit: 0')]).toEqual([crash, []]);
  });

  it('leave no list, string or serializable class null', () => {
    const members =
      '[Serializable] public class Part { public int[] sizes; } public Part part; public string text = null;';
    expect(withFields(`${members} void Start() { print(part.sizes.Length + text.Length); }`)).toEqual([]);
  });

  it('are read from packed arrays, nested classes and former names', () => {
    const members = `[Serializable] public class Part { public int[] sizes; } [UnityEngine.Serialization.FormerlySerializedAs("old")] public Part part;
      void Start() { print(part.sizes[part.sizes[0]]); }`;
    expect(withFields(members, 'old:', '  sizes: 0100000000000000')).toEqual([]);
    expect(withFields(members, 'old:', '  sizes: 0200000000000000')).toEqual(crash);
  });

  it('give a UnityEvent its calls', () => {
    const calls = [
      'done:',
      '  m_PersistentCalls:',
      '    m_Calls:',
      '    - m_Target: @A.0',
      '      m_MethodName: Shine',
      '      m_Mode: 1',
      '      m_CallState: 2',
    ];
    const members = `public UnityEvent done; Light lamp; public void Shine() { ${use} } void Start() { done.Invoke(); }`;
    expect(withFields(members, ...calls)).toEqual(['on-start A.Shine']);
  });
});

describe('order', () => {
  const manager = 'public static B One = null; public int score; void Awake() { One = this; }';

  it('runs every Awake before any Start', () => {
    expect(crashesIn({ A: 'void Start() { B.One.score++; }', B: manager })).toEqual([]);
  });

  it('tries both orders of Awake, unless the execution order decides', () => {
    const scripts = { A: 'void Awake() { B.One.score++; }', B: manager };
    expect(crashesIn(scripts)).toEqual(['in-one-order A.Awake']);
    const files = game(scripts, each(scripts));
    files['Assets/B.cs.meta'] += 'MonoImporter:\n  executionOrder: -1\n';
    expect(new DryRun(createModel(memorySnapshot(files))).scene('Assets/Level.unity').crashes).toEqual([]);
  });

  it('names the order, also where no null is to blame', () => {
    const scripts = {
      A: 'void Start() { FindObjectOfType<B>().Open(); }',
      B: 'bool isReady; void Start() { isReady = true; } public void Open() { if (!isReady) throw new Exception(); }',
    };
    expect(run(scripts, each(scripts)).crashes).toMatchObject([{ onlyIn: 'listed', runsBefore: 'B.Start' }]);
  });

  it('wakes a copy at once, and starts it after its spawner has set it up', () => {
    const spawning = (message: string) =>
      crashesOf(
        {
          A: 'public GameObject shot; void Start() { Instantiate(shot).GetComponent<Shot>().owner = this; }',
          Shot: `public A owner; void ${message}() { print(owner.name); }`,
        },
        {
          'Level.unity': objects({ name: 'A', scripts: { A: ['shot: @Shot.prefab'] } }),
          'Shot.prefab': objects({ name: 'Shot', scripts: { Shot: [] } }),
        },
      );
    expect([spawning('Awake'), spawning('Start')]).toEqual([['on-start Shot.Awake'], []]);
  });

  it('destroys an object at the end of the frame', () => {
    const members =
      'GameObject box; void Start() { box = new GameObject(); Destroy(box); print(box.name); } void Update() { print(box.name); }';
    expect(crashesIn({ A: members })).toEqual(['on-start A.Update']);
  });

  it('unloads objects in both orders', () => {
    expect(crashesIn({ A: 'void OnDestroy() { print(B.One.transform); }', B: manager })).toEqual([
      'on-teardown-in-one-order A.OnDestroy',
    ]);
  });

  it('resumes coroutines, and tells a long wait apart', () => {
    const waiting = (wait: string) =>
      crashesIn({ A: `Light lamp; IEnumerator Start() { yield return ${wait}; ${use} }` });
    expect([waiting('null'), waiting('new WaitForSeconds(2)'), waiting('Plugin.Load()')]).toEqual([
      crash,
      ['after-delay A.Start'],
      [],
    ]);
  });
});

describe('lookups', () => {
  const things: Thing[] = [
    { name: 'Hero', tag: 'Player', has: ['Rigidbody'] },
    { name: 'Ghost', isInactive: true },
    { name: 'Arm', parent: 'A', has: ['Light'] },
  ];

  it.each([
    ['GameObject.Find("Hero").GetComponent<Rigidbody>()', []],
    ['GameObject.FindWithTag("Player").GetComponent<Light>()', crash],
    ['GameObject.Find("Ghost")', crash],
    ['GetComponentInChildren<Light>()', []],
    ['transform.Find("Leg")', crash],
    ['transform.GetChild(1)', crash],
    ['transform.parent', crash],
    ['Camera.main', crash],
    ['GameObject.Find(Named(SceneManager.GetActiveScene()))', crash],
  ])('%s', (lookup, expected) =>
    expect(
      crashesIn({ A: `string Named(Scene scene) => scene.name; void Start() { print(${lookup}.name); }` }, ...things),
    ).toEqual(expected),
  );

  it('may find anything in a prefab that cannot be read', () => {
    const level = objects({ name: 'A', scripts: { A: [] } }) + instance('Assets/Rig.prefab', 9);
    const scripts = { A: 'void Start() { print(FindObjectOfType<B>().name); }', B: '' };
    expect(crashesOf(scripts, { 'Level.unity': level, 'Rig.prefab': lfsPointer(900) })).toEqual([]);
  });
});

describe('earlier scenes', () => {
  const user = 'void Start() { B.One.score++; }';
  const manager = (more: string) => `public static B One; public int score; void Awake() { One = this; ${more} }`;
  const [level, holder] = [each({ A: '' }), objects({ name: 'B', scripts: { B: [] } })];
  const empty = objects({ name: 'Camera' });

  it('may leave a singleton behind only if it keeps itself', () => {
    const assets = { 'Title.unity': empty, 'Lobby.unity': holder, ...level };
    expect(crashesOf({ A: user, B: manager('DontDestroyOnLoad(gameObject);') }, assets)).toEqual([]);
    expect(crashesOf({ A: user, B: manager('') }, assets)).toEqual(['on-entering-scene A.Start']);
  });

  it('may have set any static field that some code assigns', () => {
    const scripts = {
      A: 'void Start() { print(B.Hero.Length); }',
      B: 'public static string Hero; public void Pick() { Hero = "x"; }',
    };
    expect(crashesOf(scripts, { 'Title.unity': holder, ...level })).toEqual([]);
    expect(crashesOf(scripts, level)).toEqual(crash);
  });

  it('may have changed an object that a static initializer makes', () => {
    const B =
      'public class Save { public string hero; } public static readonly Save Data = new Save(); public void Pick() { Data.hero = "x"; }';
    const scripts = { A: 'void Start() { print(B.Data.hero.Length); }', B };
    expect([crashesOf(scripts, { 'Title.unity': holder, ...level }), crashesOf(scripts, level)]).toEqual([[], crash]);
  });

  it('are followed where the game loads the scene as it starts', () => {
    const scripts = {
      A: 'void Start() { print(B.Hero.Length); }',
      B: 'public static string Hero; public void Pick() { Hero = "x"; } void Start() { SceneManager.LoadScene("Level"); }',
    };
    expect(crashesOf(scripts, { 'Boot.unity': holder, ...level })).toEqual(crash);
  });

  it('keep their copy of a singleton, so that the empty fields of a later copy do no harm', () => {
    const B =
      'static B one; public GameObject menu; void Awake() { if (one != null) { Destroy(gameObject); return; } one = this; DontDestroyOnLoad(gameObject); } void Start() { print(menu.name); }';
    const title = objects({ name: 'B', scripts: { B: ['menu: @B'] } });
    expect(crashesOf({ B }, { 'Title.unity': title, 'Level.unity': holder })).toEqual([]);
  });
});

describe('what happens later', () => {
  const broken = `public Light lamp; void Start() { ${use} }`;

  it('starts a prefab that code can spawn, but for the fields that code may set', () => {
    const spawning = (statement: string) =>
      crashesOf(
        { A: `public GameObject shot; void OnMouseDown() { ${statement} }`, Shot: broken },
        {
          'Level.unity': objects({ name: 'A', scripts: { A: ['shot: @Shot.prefab'] } }),
          'Shot.prefab': objects({ name: 'Shot', scripts: { Shot: [] } }),
        },
      );
    expect(spawning('Instantiate(shot);')).toEqual(['when-spawned Shot.Start']);
    expect(spawning('Instantiate(shot).GetComponent<Shot>().lamp = GetComponent<Light>();')).toEqual([]);
    expect(spawning('print(shot.name);')).toEqual([]);
  });

  it('starts an inactive object that code can activate', () => {
    const level = objects(
      { name: 'A', scripts: { A: ['panel: @Panel'] } },
      { name: 'Panel', isInactive: true, scripts: { Panel: [] } },
    );
    const setting = (to: string) =>
      crashesOf(
        { A: `public GameObject panel; void OnMouseDown() { panel.SetActive(${to}); }`, Panel: broken },
        { 'Level.unity': level },
      );
    expect([setting('true'), setting('false')]).toEqual([['when-activated Panel.Start'], []]);
  });

  it('presses each key by itself', () => {
    const update = `if (Input.GetKeyDown(KeyCode.E)) lamp = gameObject.AddComponent<Light>(); if (Input.GetKeyDown(KeyCode.F)) ${use}`;
    expect(run({ A: `Light lamp; void Update() { ${update} }` }, each({ A: '' })).crashes).toMatchObject([
      { stage: 'input', subject: 'F' },
    ]);
  });
});

describe('limits', () => {
  it.each([
    ['an endless loop', 'void Start() { while (true) { } }', 'too many steps in one method'],
    ['endless recursion', 'void Start() { Start(); }', 'calls nested too deeply'],
    ['a script that spawns itself as it wakes', 'void Awake() { Instantiate(gameObject); }', 'calls nested too deeply'],
    [
      'a script that spawns itself as it starts',
      'void Start() { Instantiate(gameObject); Instantiate(gameObject); }',
      'too many steps in all',
    ],
    [
      'arrays without end',
      'List<int[]> all = new(); void Start() { for (;;) all.Add(new int[40000]); }',
      'too many steps in one method',
    ],
    ['a string that doubles', 'void Start() { var s = "x"; for (;;) s += s; }', 'too many steps in one method'],
  ])('cuts %s short', (_, members, reason) => {
    expect(run({ A: members }, each({ A: '' }))).toMatchObject({
      cutShort: expect.arrayContaining([reason]),
      crashes: [],
    });
  });

  it('does not load a scene of 100,000 objects', () => {
    const level = asset(Array.from({ length: 100_000 }, (_, index) => gameObject(index + 1, 'Tree')).join(''));
    expect(run({}, { 'Level.unity': level }).cutShort).toEqual(['too many objects']);
  });

  it('goes on with the other scripts, and takes what the endless one may set as unknown', () => {
    const scripts = {
      A: 'public static string Text; void Awake() { for (;;) { } Text = ""; }',
      B: `Light lamp; void Start() { print(A.Text.Length); ${use} }`,
    };
    expect(run(scripts, each(scripts)).crashes).toMatchObject([{ key: 'B.lamp' }]);
  });
});
