import { beforeAll, describe, expect, it } from 'vitest';
import { createModel } from '../../src/semantics/create-model.js';
import { selfType } from '../../src/semantics/generics.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { initParser } from '../../src/syntax/parse.js';
import { executionOrderOf } from '../../src/unity/lifecycle/index.js';
import { alwaysHasComponent, componentsOfClass, hasComponent } from '../../src/assets/scene-graph/index.js';
import { storedMembersOf, storedNameOf } from '../../src/analysis/stored-data/members.js';
import { asset, behaviour, component, gameObject, instance, meta, script } from '../support/assets.js';
import { standIn, transform, withMeta } from '../support/assets.js';

beforeAll(initParser);

const barrel = behaviour('Barrel', '');
const bare = gameObject(1, 'Barrel') + script('Barrel.cs', 2, 1);
const collider = component(65, 'BoxCollider', 3, 1);

function hasCollider(files: Record<string, string>) {
  const model = createModel(memorySnapshot({ ...barrel, ...files }));
  return alwaysHasComponent(model, model.findType('Barrel')!, selfType(model.findType('UnityEngine.Collider')!));
}

/** Undefined where it is not known. */
function answersIn(files: Record<string, string>) {
  const model = createModel(memorySnapshot({ ...barrel, ...files }));
  const wanted = model.findType('UnityEngine.Collider')!;
  return componentsOfClass(model, model.findType('Barrel')!).map(({ object }) => hasComponent(object!, wanted));
}

function holdersIn(files: Record<string, string>) {
  const model = createModel(memorySnapshot({ ...barrel, ...files }));
  return componentsOfClass(model, model.findType('Barrel')!).map(({ graph }) => graph.path);
}

describe('the components of a script in the whole project', () => {
  it('have a collider only if every object has one or a subclass of it', () => {
    expect(hasCollider({ 'A.prefab': asset(bare, collider) })).toBe(true);
    expect(hasCollider({})).toBe(false);
    expect(answersIn({ 'B.unity': asset(bare) })).toEqual([false]);
    expect(hasCollider({ 'A.prefab': asset(bare, collider), 'B.unity': asset(bare) })).toBe(false);
  });

  it.each([
    ['a script from a package stands beside it', { 'A.prefab': asset(bare, script('Other.cs', 3, 1)) }],
    [
      'the object lists components that the file lacks',
      { 'A.prefab': asset(bare.replace('  m_Name', '  - component: {fileID: 2}\n  - 65: {fileID: 3}\n  m_Name')) },
    ],
  ])('does not know when %s', (_, files) => {
    expect(answersIn(files)).toEqual([undefined]);
  });

  it('does not know when a base class has the name of an outside component in another namespace', () => {
    const lookalike = 'namespace Old { public class Collider : UnityEngine.MonoBehaviour { } }';
    const files = { 'Old.cs': lookalike, ...withMeta('Hull.cs', 'class Hull : Old.Collider { }') };
    expect(answersIn({ ...files, 'A.prefab': asset(bare, script('Hull.cs', 3, 1)) })).toEqual([undefined]);
  });

  it('finds the object of a nested prefab that has no stand-in in between', () => {
    const scene = asset(instance('Outer.prefab', 7), standIn(8, 1n ^ 4096n, 7), script('Barrel.cs', 9, 8));
    const files = {
      ...withMeta('Inner.prefab', asset(gameObject(1, 'Keg'), collider)),
      ...withMeta('Outer.prefab', asset(instance('Inner.prefab', 4096))),
      'Dock.unity': scene,
    };
    expect(hasCollider(files)).toBe(true);
  });

  it('leaves out a script whose parent object an instance removes', () => {
    const prefab = withMeta('Cart.prefab', asset(gameObject(10, 'Load'), transform(11, 10), bare, transform(4, 1, 11)));
    const placesWith = (removedObjects: number[]) =>
      holdersIn({ ...prefab, 'Dock.unity': asset(instance('Cart.prefab', 64, { removedObjects })) });
    expect(placesWith([])).toEqual(['Cart.prefab', 'Dock.unity']);
    expect(placesWith([10])).toEqual(['Cart.prefab']);
  });

  it('ends on prefabs that contain each other', () => {
    const files = {
      ...withMeta('A.prefab', asset(bare, collider, instance('B.prefab', 64))),
      ...withMeta('B.prefab', asset(instance('A.prefab', 128))),
    };
    expect(holdersIn(files)).toEqual(['A.prefab']);
  });

  it('gives up on prefabs that multiply without bound', () => {
    const levels = Array.from({ length: 6 }, (_, level) => {
      const copies = Array.from({ length: 2000 }, (_, index) => instance(`L${level}.prefab`, 1000 + index));
      return withMeta(`L${level + 1}.prefab`, asset(...copies));
    });
    expect(hasCollider(Object.assign(withMeta('L0.prefab', asset(bare, collider)), ...levels))).toBe(false);
  });

  it('keeps two projects apart that share a guid', () => {
    const files = {
      'One/Assets/Barrel.cs': barrel['Barrel.cs'],
      'One/Assets/Barrel.cs.meta': meta('Barrel.cs'),
      'One/Assets/A.prefab': asset(bare, collider),
      'Two/Assets/B.prefab': asset(bare),
    };
    const model = createModel(memorySnapshot(files));
    const wanted = selfType(model.findType('UnityEngine.Collider')!);
    expect(alwaysHasComponent(model, model.findType('Barrel')!, wanted)).toBe(true);
  });
});

describe('executionOrderOf', () => {
  it.each([
    ['MonoImporter:\n  executionOrder: -50\n', -50],
    ['MonoImporter:\n  executionOrder: 0\n', 0],
    ['', 0],
  ])('reads %j as %s', (importer, order) => {
    const model = createModel(memorySnapshot({ ...barrel, 'Barrel.cs.meta': meta('Barrel.cs') + importer }));
    expect(executionOrderOf(model, model.findType('Barrel')!)).toBe(order);
  });
});

describe('storedMembersOf', () => {
  it('lists what Unity stores, under the names that assets use', () => {
    const members = `public int open; [SerializeField] Light marked; [HideInInspector] public string hidden;
      [field: SerializeField] public float Auto { get; private set; } [SerializeReference] object boxed;
      int closed; public static int shared; public readonly int constant; [System.NonSerialized] public int skipped;
      public int Plain { get; set; } public System.Action callback; public int[][] rows;`;
    const model = createModel(memorySnapshot(behaviour('Chest', members)));
    const names = storedMembersOf(model, model.findType('Chest')!).map(storedNameOf);
    expect(names).toEqual(['open', 'marked', 'hidden', '<Auto>k__BackingField', 'boxed']);
  });
});
