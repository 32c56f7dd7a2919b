// Inputs that grow in one direction only, as generated code and sweeping changes do. None may cost the square of its size.
import type * as Api from '../../src/index.js';

type Files = Record<string, string>;

interface Shape {
  readonly size: number;
  /** A rule that must report, which shows that its analysis ran. Without one, the shape must draw no comment. */
  readonly draws?: string;
  /** With a base it is a review, and otherwise a `check`. */
  make(size: number): { base?: Files; head: Files };
}

export const mostGrowth = 15;

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');
const filesOf = (count: number, files: (index: number) => Files): Files =>
  Object.assign({}, ...Array.from({ length: count }, (_, index) => files(index)));
const guidOf = (kind: 'a' | 'b' | 'c', index = 0): string => kind + String(index).padStart(31, '0');
const withMeta = (path: string, text: string, guid: string): Files => ({
  [`Assets/${path}`]: text,
  [`Assets/${path}.meta`]: `fileFormatVersion: 2\nguid: ${guid}\n`,
});
const script = (members: string, name = 'Game', index = 0): Files =>
  withMeta(
    `${name}.cs`,
    `using UnityEngine;\npublic class ${name} : MonoBehaviour\n{\n${members}\n}\n`,
    guidOf('a', index),
  );

const yaml = (documents: string): string => `%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n${documents}\n`;
const scene = (documents: string): Files => withMeta('Level.unity', yaml(documents), guidOf('c'));
const idOf = (index: number): number => 100 + index * 10;
/** A GameObject with the script `Game`, whose id is the object's plus one. */
const placed = (index: number, fields: string): string => `--- !u!1 &${idOf(index)}
GameObject:
  m_Component:
  - component: {fileID: ${idOf(index) + 1}}
  m_Name: Object ${index}
  m_IsActive: 1
--- !u!114 &${idOf(index) + 1}
MonoBehaviour:
  m_GameObject: {fileID: ${idOf(index)}}
  m_Enabled: 1
  m_Script: {fileID: 11500000, guid: ${guidOf('a')}, type: 3}
  m_Name: 
${fields}`;
const eventCall = (index: number, method: string): string => `  onDone:
    m_PersistentCalls:
      m_Calls:
      - m_Target: {fileID: ${idOf(index) + 1}}
        m_MethodName: ${method}
        m_Mode: 1
        m_CallState: 2`;
const instance = (index: number): string => `--- !u!1001 &${idOf(index)}
PrefabInstance:
  m_Modification:
    m_TransformParent: {fileID: 0}
    m_Modifications: []
  m_SourcePrefab: {fileID: 100100000, guid: ${guidOf('b', index)}, type: 3}`;

const shapes: Record<string, Shape> = {
  'guarded statements in one Update': {
    size: 400,
    make: (size) => ({
      head: script(`${lines(size, (i) => `public Light l${i};`)}
        void Update() { ${lines(size, (i) => `if (l${i} != null) l${i}.range = ${i};`)} }`),
    }),
  },
  'unchecked GetComponent locals in one method': {
    size: 100,
    draws: 'unchecked-get-component',
    make: (size) => ({
      head: script(`void OnTriggerEnter(Collider other) {
        ${lines(size, (i) => `var c${i} = other.GetComponent<Light>(); c${i}.range = ${i};`)} }`),
    }),
  },
  'locals declared together and used far later': {
    size: 200,
    draws: 'unchecked-get-component',
    make: (size) => ({
      head: script(`void OnTriggerEnter(Collider other) {
        ${lines(size, (i) => `var c${i} = other.GetComponent<Light>();`)}
        ${lines(size, (i) => `c${i}.range = ${i};`)} }`),
    }),
  },
  'fields that may be null, and their methods, in one class': {
    size: 100,
    draws: 'maybe-null-member',
    make: (size) => ({
      head: script(
        lines(
          size,
          (i) => `string s${i};
            public void Set${i}(string s) { s${i} = s; }
            public void Clear${i}() { s${i} = null; }
            public int Length${i}() { return s${i} != null ? s${i}.Length : 0; }
            public void Show${i}() { if (s${i} != null) print(s${i}.Trim()); }
            public int Trust${i}() { return s${i}.Length; }`,
        ),
      ),
    }),
  },
  'a chain of calls': {
    size: 200,
    draws: 'maybe-null-member',
    make: (size) => ({
      head: script(`Light lamp;
        public void Take(Light other) { lamp = other; }
        public void Drop() { lamp = null; }
        void Update() { Step0(); }
        ${lines(size, (i) => `void Step${i}() { if (lamp != null) lamp.range++; Step${i + 1}(); }`)}
        void Step${size}() { lamp.range = 0; }`),
    }),
  },
  'renamed stored fields': {
    size: 100,
    draws: 'serialized-field-renamed',
    make(size) {
      const named = (name: string): Files => ({
        ...script(`${lines(size, (i) => `public float ${name}${i};`)}
          float total; void Update() { ${lines(size, (i) => `total += ${name}${i};`)} }`),
        ...scene(
          placed(
            0,
            lines(size, (i) => `  speed${i}: ${i + 1}`),
          ),
        ),
      });
      return { base: named('speed'), head: named('pace') };
    },
  },
  'event calls in one scene, to methods that are gone': {
    size: 200,
    draws: 'broken-event-call',
    make(size) {
      const named = (name: string): Files => ({
        ...script(
          `public UnityEngine.Events.UnityEvent onDone; ${lines(size, (i) => `public void ${name}${i}() { }`)}`,
        ),
        ...scene(lines(size, (i) => placed(i, eventCall(i, `Open${i}`)))),
      });
      return { base: named('Open'), head: named('Unlock') };
    },
  },
  'deleted prefabs': {
    size: 200,
    draws: 'missing-reference',
    make(size) {
      const head = { ...script(''), ...scene(lines(size, instance)) };
      const prefabs = filesOf(size, (i) => withMeta(`Prop${i}.prefab`, yaml(placed(i, '')), guidOf('b', i)));
      return { base: { ...head, ...prefabs }, head };
    },
  },
  'scripts that share one cause': {
    size: 100,
    draws: 'unity-null-conditional',
    make(size) {
      const base = script('public static Light Lamp; public static void Out() { Destroy(Lamp); }');
      const users = filesOf(size, (i) => script(`void Update() { Game.Lamp?.Reset(); }`, `User${i}`, i + 1));
      return { base, head: { ...base, ...users } };
    },
  },
  'objects that share one cause': {
    size: 300,
    draws: 'unassigned-serialized-field',
    make(size) {
      const level = scene(lines(size, (i) => placed(i, '  lamp: {fileID: 0}')));
      const using = (code: string): Files => ({ ...level, ...script(`public Light lamp;\n${code}`) });
      return { base: using(''), head: using('void Start() { lamp.range = 1; }') };
    },
  },
};

async function cpuSecondsOf(api: typeof Api, name: string, size: number): Promise<number> {
  const { make, draws } = shapes[name]!;
  const { base, head } = make(size);
  const [before, after] = [base && api.memorySnapshot(base), api.memorySnapshot(head)];
  const started = process.cpuUsage();
  const { findings, skipped } = await (before
    ? api.review({ base: before, head: after })
    : api.check({ snapshot: after }));
  const { user, system } = process.cpuUsage(started);
  const isAsMeant = draws
    ? findings.some(({ rule }) => rule === draws)
    : findings.every(({ level }) => level === 'notice');
  if (!isAsMeant || skipped.length > 0)
    throw new Error(`The shape "${name}" did not draw ${draws ?? 'silence'}. ${skipped[0]?.reason ?? ''}`);
  return (user + system) / 1e6;
}

/** Prints the CPU time of each shape whose name matches, at two sizes, and tells whether all keep to `mostGrowth`. */
export async function benchShapes(only = /./): Promise<boolean> {
  const api = (await import(new URL('../../dist/index.js', import.meta.url).href)) as typeof Api;
  let allKeep = true;
  for (const [name, { size }] of Object.entries(shapes).filter(([name]) => only.test(name))) {
    // The first run pays for loading and compiling, which would flatter the ratio. Its own size keeps it out of the caches.
    await cpuSecondsOf(api, name, size + 1);
    const small = await cpuSecondsOf(api, name, size);
    const large = await cpuSecondsOf(api, name, size * 10);
    allKeep &&= large <= small * mostGrowth;
    console.log(
      `${name}, from ${size} to ${size * 10}: ${small.toFixed(2)} s to ${large.toFixed(2)} s, ${(large / small).toFixed(1)} ×`,
    );
  }
  return allKeep;
}
