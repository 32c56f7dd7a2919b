import { describe, expect, it } from 'vitest';
import { script, typesIn, unityObjectsIn, USINGS } from './marked.js';

describe('isUnityObject', () => {
  it('follows base classes and constraints', () => {
    const types = `class Plain : IVendorListener { } class Wrapped : VendorBase { }
      class C<T, U, V> where T : Component where U : T where V : class {
        object M(U u, V v, IDisposable d) => ([|u|], [|v|], [|d|], [|new Light[0]|], [|new Plain()|], [|new Wrapped()|], [|new Vendor()|]); }`;
    expect(unityObjectsIn(USINGS + types)).toEqual([true, false, false, false, false, undefined, undefined]);
  });

  it.each([
    ['gameObject.AddComponent<Vendor>();', true],
    ['ScriptableObject.CreateInstance<Acme.Vendor>();', true],
    ['Resources.Load<Vendor>("a");', true],
    ['FindObjectOfType<Vendor>();', true],
    ['Vendor other = null; Destroy(other);', true],
    ['GetComponent<Vendor>();', undefined],
    ['Activator.CreateInstance<Vendor>();', undefined],
    ['world.AddComponent<Vendor>();', undefined],
    ['Vendor other = null; world.Destroy(other);', undefined],
  ])('takes %s in another file as %s', (statements, verdict) => {
    expect(
      unityObjectsIn({ 'A.cs': script(statements), 'C.cs': 'class C { Vendor v; object M() => [|v|]; }' }),
    ).toEqual([verdict]);
  });

  it.each([
    ['[RequireComponent(typeof(Light))] class D : VendorBase { }', true],
    ['[CreateAssetMenu] class D : VendorBase { }', true],
    ['class D : VendorBase { void M() { Destroy(this); } }', true],
    ['class D : VendorBase { void M(GameObject g) { g.AddComponent<D>(); } }', true],
    ['class D : VendorBase { void M() { Destroy(); transform.Rotate(1, 2, 3); } }', undefined],
    ['class D : VendorBase { void M() { Destroy(1); } void Destroy(int id) { } }', undefined],
  ])('takes %s as %s', (declaration, verdict) => {
    expect(unityObjectsIn(script('D d = null; print([|d|]);', '', declaration))).toEqual([verdict]);
  });

  it('takes the types that settings name, and those that derive from them', () => {
    const source = 'class D : Acme.Base { } class C { object M(Vendor v, D d, Other o) => ([|v|], [|d|], [|o|]); }';
    expect(unityObjectsIn(source, { unityTypes: ['Acme.Vendor', 'Base'] })).toEqual([true, true, undefined]);
  });

  it('finds the engine’s members beyond an unresolved base that is proven', () => {
    const source = `${USINGS} class D : VendorBase { object M() { Destroy(gameObject); return [|GetComponent<Light>()|]; } }
      class E : OtherBase { object M() => [|GetComponent<Light>()|]; }`;
    expect(typesIn(source)).toEqual(['Light', '?']);
  });
});
