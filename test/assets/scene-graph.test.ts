import { beforeAll, describe, expect, it } from 'vitest';
import { persistentCallsOf, type SceneComponent, sceneGraphOf } from '../../src/assets/scene-graph/index.js';
import { targetOf, textAt, unpack, valueAt } from '../../src/assets/scene-graph/index.js';
import { createModel } from '../../src/semantics/create-model.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { initParser } from '../../src/syntax/parse.js';
import { asset, component, gameObject, guidOf, instance, type InstanceOptions } from '../support/assets.js';
import { script, standIn, transform, withMeta } from '../support/assets.js';

beforeAll(initParser);

const graphOf = (path: string, files: Record<string, string>) =>
  sceneGraphOf(createModel(memorySnapshot(files)), path)!;
const cartFields = [
  'speed: 3',
  'wheel: {fileID: 21}',
  'driver: {fileID: 0}',
  'gears: 0100000002000000',
  "motto: 'slow and\n    steady\n\n    wins'",
  'stops:\n  - place: Mill\n    wait: 2\n  - place: Barn\n    wait: 4',
  'arrived:\n    m_PersistentCalls:\n      m_Calls:\n      - m_Target: {fileID: 12}\n        m_MethodName: Rest\n        m_Mode: 1',
];
const cart = withMeta(
  'Cart.prefab',
  asset(
    gameObject(10, 'Cart'),
    component(
      4,
      'Transform',
      11,
      10,
      'm_LocalPosition: {x: 1, y: 2}',
      'm_Children:\n  - {fileID: 31}\n  - {fileID: 21}',
    ),
    script('Cart.cs', 12, 10, ...cartFields),
    gameObject(20, 'Wheel'),
    transform(21, 20, 11),
    gameObject(30, 'Lamp'),
    transform(31, 30, 11),
  ),
);
const farm = (options: InstanceOptions, ...more: string[]) =>
  graphOf('Farm.unity', { ...cart, 'Farm.unity': asset(instance('Cart.prefab', 64, options), ...more) });
const cartIn = (options: InstanceOptions) => farm(options).componentsWithScript(guidOf('Cart.cs'))[0];

describe('the hierarchy', () => {
  it("lists a prefab's objects in their order, then what the instance adds", () => {
    const graph = farm({}, standIn(5, 11, 64), gameObject(1, 'Flag'), transform(2, 1, 5));
    expect(graph.objects.map(({ name }) => name)).toEqual(['Cart', 'Lamp', 'Wheel', 'Flag']);
    expect(graph.objects[3].parent).toBe(graph.roots[0]);
    expect(graph.isComplete).toBe(true);
  });

  it('switches off only the object that an override names, and those below it', () => {
    const activeWithout = (id: number) =>
      farm({ overrides: [[id, 'm_IsActive', '0']] }).objects.map(({ activeInHierarchy }) => activeInHierarchy);
    expect([activeWithout(30), activeWithout(10)]).toEqual([
      [true, false, true],
      [false, false, false],
    ]);
  });

  it('loads no component that was added to an object which the prefab has lost', () => {
    const horns = (source: number) =>
      farm({}, standIn(5, source, 64), script('Horn.cs', 6, 5)).componentsWithScript(guidOf('Horn.cs'));
    expect(horns(20).map(({ name }) => name)).toEqual(['Wheel']);
    expect(horns(99)).toEqual([]);
  });

  it('applies a variant, and then the scene', () => {
    const variant = instance('Cart.prefab', 128, {
      overrides: [
        [12, 'speed', '5'],
        [10, 'm_Name', 'Racer'],
      ],
    });
    const scene = instance('Racer.prefab', 7, { overrides: [[12 ^ 128, 'stops.Array.data[1].wait', '9']] });
    const graph = graphOf('Farm.unity', {
      ...cart,
      ...withMeta('Racer.prefab', asset(variant)),
      'Farm.unity': asset(scene),
    });
    const [racer] = graph.componentsWithScript(guidOf('Cart.cs'));
    expect([racer.name, racer.place.path, racer.instances.length]).toEqual(['Racer', 'Cart.prefab', 2]);
    expect(racer.field('speed')).toMatchObject({ text: '5', path: 'Racer.prefab' });
    expect(racer.value('stops.Array.data[1].wait')).toMatchObject({ text: '9', path: 'Farm.unity' });
    expect(racer.source!.value('stops.Array.data[1].wait')).toMatchObject({ text: '4', path: 'Cart.prefab' });
    expect(graph.find(racer.id)).toBe(racer);
  });

  it('has a gap for a model, with the components that the scene adds to it', () => {
    const graph = graphOf('Farm.unity', {
      ...withMeta('Horse.fbx', ''),
      'Farm.unity': asset(instance('Horse.fbx', 64), standIn(5, 919132149155446097n, 64), script('Horn.cs', 6, 5)),
    });
    expect(graph.gaps.map(({ prefabPath }) => prefabPath)).toEqual(['Horse.fbx']);
    expect(graph.objects).toMatchObject([{ name: 'Horse', hasAllComponents: false, components: [{ id: 6n }] }]);
    expect(graph.roots[0].field('m_Layer')?.kind).toBe('unknown');
  });

  it('ends on an object below itself, and on a prefab inside itself', () => {
    const loop = asset(
      gameObject(1, 'A'),
      transform(2, 1, 4),
      gameObject(3, 'B'),
      transform(4, 3, 2),
      instance('Loop.prefab', 64),
    );
    const graph = graphOf('Loop.prefab', withMeta('Loop.prefab', loop));
    expect(graph.objects.map(({ lineage }) => lineage.length)).toEqual([1, 2, 1]);
    expect(graph.isComplete).toBe(false);
  });
});

describe('values', () => {
  it('tells an absent field from an empty one, and reads wrapped text', () => {
    const script = cartIn({});
    expect(script.field('cargo')).toBeUndefined();
    expect(targetOf(script.field('driver')!)).toEqual({ kind: 'null' });
    expect(textAt(script.field('motto'))).toBe('slow and steady\nwins');
  });

  it("leads a reference to the instance's own object, unless the instance removes it", () => {
    const script = cartIn({});
    expect((targetOf(script.field('wheel')!) as { node: SceneComponent }).node.object).toBe(script.object!.children[1]);
    expect(targetOf(cartIn({ removedObjects: [20] }).field('wheel')!)).toEqual({ kind: 'missing' });
  });

  it('ignores overrides past the end of a list, and does not know an element that none sets', () => {
    const stopsWith = (size: string) =>
      cartIn({
        overrides: [
          [12, 'stops.Array.data[1].wait', '9'],
          [12, 'stops.Array.size', size],
        ],
      }).field('stops');
    expect(stopsWith('1')).toMatchObject({ items: [{ kind: 'map' }] });
    expect(valueAt(stopsWith('3'), 2, 'wait')?.kind).toBe('unknown');
  });

  it('overrides one element of a packed array, one coordinate, and a field under its former name', () => {
    const script = cartIn({
      overrides: [
        [12, 'gears.Array.data[1]', '7'],
        [11, 'm_LocalPosition.y', '8'],
        [12, 'pace', '6'],
      ],
    });
    expect(unpack(script.field('gears')!, 4)!.items.map((item) => textAt(item))).toEqual(['1', '7']);
    const position = script.object!.components[0].field('m_LocalPosition');
    expect([textAt(position, 'x'), textAt(position, 'y')]).toEqual(['1', '8']);
    expect(textAt(script.field('speed', 'pace'))).toBe('6');
  });

  it("merges an override into the prefab's event call", () => {
    const script = cartIn({
      overrides: [[12, 'arrived.m_PersistentCalls.m_Calls.Array.data[0].m_MethodName', 'Unload']],
    });
    const [call] = persistentCallsOf(script);
    expect([call.event, call.method, call.mode, call.path]).toEqual(['arrived', 'Unload', 1, 'Farm.unity']);
    expect((call.target() as { node: SceneComponent }).node).toBe(script);
    expect(script.graph.componentsWithCalls).toHaveLength(1);
  });
});
