import { beforeAll, describe, expect, it } from 'vitest';
import {
  areCallersKnown,
  assetCallersOf,
  calleesOf,
  callersOf,
  callSitesOf,
  entryPointsOf,
  phasesOf,
} from '../../src/analysis/call-graph/index.js';
import { createModel } from '../../src/semantics/create-model.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { textOf } from '../../src/syntax/expressions.js';
import { initParser } from '../../src/syntax/parse.js';
import { descendants } from '../../src/syntax/walk.js';
import { asset, script } from '../support/assets.js';

beforeAll(() => initParser());

const usings = 'using System; using System.Linq; using UnityEngine; using UnityEngine.UI;\n';

/** `Mill.Grind` is the method that is asked about. */
function project(members: string, others = '', files: Record<string, string> = {}, head = 'public void Grind()') {
  const model = createModel(
    memorySnapshot({
      'ProjectSettings/ProjectVersion.txt': 'm_EditorVersion: 2022.3.1f1\n',
      'Assets/Mill.cs': `${usings}class Mill : Machine { ${head} { } event Action Turned; Button button; ${members} }`,
      'Assets/Machine.cs': `${usings}class Machine : MonoBehaviour { }`,
      'Assets/Others.cs': usings + others,
      ...files,
    }),
  );
  const methods = descendants(model.file('Assets/Mill.cs')!.root, 'method');
  return { model, grind: methods[0]!, methods };
}

describe('callers and phases', () => {
  it.each([
    ['void Start() { Grind(); }', ['call'], ['startup']],
    [
      'void Update() { A(); } void A() { B(); } void B() { C(); } void C() { D(); A(); } void D() { Grind(); }',
      ['call'],
      ['frame'],
    ],
    [
      'int Size { get { Grind(); return 1; } set { } } void OnDestroy() { var n = Size; } void Start() { Size = 1; }',
      ['call'],
      ['teardown'],
    ],
    ['void Start() { Turned += Grind; } void OnDestroy() { Turned -= Grind; }', ['subscription'], ['event']],
    ['void Start() { Turned += new Action(Grind); }', ['subscription'], ['event']],
    ['void Start() { button.onClick.AddListener(() => Grind()); }', ['call'], ['event']],
    ['void OnDestroy() { Turned -= () => Grind(); }', ['call'], []],
    ['void Start() { Application.onBeforeRender += Grind; }', ['subscription'], ['frame']],
    ['void Start() { new[] { 1 }.ToList().ForEach(n => Grind()); }', ['call'], ['startup']],
    ['void Start() { Invoke("Grind", 1); CancelInvoke("Grind"); Debug.Log("Grind"); }', ['name'], ['event']],
    ['void Awake() { SendMessage(nameof(Grind)); }', ['name'], ['startup']],
    ['void Start() { void Local() { Grind(); } Local(); }', ['call'], ['startup']],
    ['[RuntimeInitializeOnLoadMethod] static void Boot() { FindObjectOfType<Mill>().Grind(); }', ['call'], ['startup']],
    ['public override void OnNetworkSpawn() { Grind(); }', ['call'], ['startup']],
    ['void Unused() { Grind(); }', ['call'], ['unknown']],
    ['void Start() { Grind(1); } void Grind(int turns) { }', [], ['unknown']],
  ])('%s', (members, kinds, phases) => {
    const { model, grind } = project(members);
    expect(callersOf(model, grind).map(({ kind }) => kind)).toEqual(kinds);
    expect([...phasesOf(model, grind)]).toEqual(phases);
  });

  it('follows a call through a base class, but not `base.`', () => {
    const machine = `${usings}class Machine : MonoBehaviour { public virtual void Grind() { } void Update() { Grind(); } }`;
    const { model, grind } = project(
      'void Start() { base.Grind(); }',
      '',
      { 'Assets/Machine.cs': machine },
      'public override void Grind()',
    );
    expect(callersOf(model, grind).map(({ kind }) => kind)).toEqual(['dispatch']);
    expect([...phasesOf(model, grind)]).toEqual(['frame']);
  });

  it('follows an interface that only a subclass lists', () => {
    const others =
      'interface IGrinder { void Grind(); } class Windmill : Mill, IGrinder { } class Miller { void Work(IGrinder g) { g.Grind(); } }';
    const { model, grind } = project('', others);
    expect(callersOf(model, grind).map(({ kind }) => kind)).toEqual(['dispatch']);
  });

  it('gives the shortest path from each entry point', () => {
    const { model, grind } = project('void Start() { A(); B(); } void A() { B(); } void B() { Grind(); }');
    const paths = [...entryPointsOf(model, grind)].map(({ path }) => path.map(({ site }) => textOf(site)));
    expect(paths).toEqual([['B()', 'Grind()']]);
  });

  it.each([
    ['void Start() { Grind(); }', true, 1],
    ['void Start() { Grind(); Turned += Grind; }', true, undefined],
    ['void Start() { Grind(); Package.Find().Grind(); }', false, undefined],
    ['void Start() { Grind(); view.RPC("Grind"); }', false, undefined],
  ])('knows whether it has seen all callers: %s', (members, areKnown, sites) => {
    const { model, grind } = project(members);
    expect([areCallersKnown(model, grind), callSitesOf(model, grind)?.length]).toEqual([areKnown, sites]);
  });
});

it('lists callees in source order', () => {
  const { model, methods } = project(
    'void Start() { Grind(); Turned += Grind; Invoke("Grind", 1); Action a = () => Grind(); }',
  );
  expect(calleesOf(model, methods[1]!).map(({ kind }) => kind)).toEqual(['call', 'subscription', 'name', 'delegate']);
});

it.each([
  [
    'Assets/A.unity',
    asset(script('B.cs', 2, 1, 'calls:\n  - m_Mode: 1\n    m_MethodName: OnGrind')),
    'inspector-event',
  ],
  [
    'Assets/A.prefab',
    asset(
      '--- !u!1001 &1\nPrefabInstance:\n    - target: {fileID: 1}\n      propertyPath: a.m_MethodName\n      value: OnGrind\n',
    ),
    'inspector-event',
  ],
  ['Assets/A.anim', 'm_Events:\n  - time: 0\n    functionName: OnGrind\n', 'animation-event'],
  ['Assets/A.inputactions', '{"actions": [{"name": "Grind"}]}', 'input-action'],
  ['Assets/A.asset', asset(script('B.cs', 2, 0, 'message: OnGrind')), 'stored-string'],
  ['Assets/A.asset', asset(script('B.cs', 2, 0, 'm_Name: OnGrind')), undefined],
])('finds a caller in %s', (path, text, kind) => {
  const { model, grind } = project('', '', { [path]: text }, 'public void OnGrind()');
  expect(assetCallersOf(model, grind)[0]?.kind).toBe(kind);
});
