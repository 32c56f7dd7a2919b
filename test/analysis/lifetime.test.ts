import { describe, expect, test } from 'vitest';
import type { Model } from '../../src/semantics/model.js';
import type { FieldSymbol, TypeSymbol } from '../../src/semantics/symbols.js';
import { textOf } from '../../src/syntax/expressions.js';
import { executionOrderOf, findMessage } from '../../src/unity/lifecycle/index.js';
import { singletonOf } from '../../src/analysis/lifetime/index.js';
import {
  destroySitesOf,
  isGuarded,
  isGuardedByCallers,
  isPersistent,
  stateAt,
} from '../../src/analysis/null-flow/index.js';
import { answers, marked, script, USINGS } from '../semantics/marked.js';

const members = `Light lamp; object plain; bool p;
  bool HasLamp => lamp != null;
  static bool IsUsable(UnityEngine.Object o) { if (o == null) return false; return true; }
  static void Require(bool condition) { if (!condition) throw new Exception(); }
  static void Fail() => throw new Exception();
  void EnsureLamp() { if (!lamp) lamp = gameObject.AddComponent<Light>(); }
  void Prepare() => EnsureLamp();
  void Smash() => Destroy(lamp);
  void Note() { if (lamp == null) Debug.Log("dark"); }`;

describe('the status', () => {
  test.each([
    ['', 'unchecked'],
    ['lamp = null;', 'null'],
    ['if (lamp) return;', 'null'],
    ['if (!lamp) return;', 'alive'],
    ['if (p) lamp = null;', 'unchecked'],
    ['lamp = null; Resources.UnloadUnusedAssets();', 'unchecked'],
    ['Destroy(lamp);', 'destroyPending'],
    ['Smash();', 'destroyPending'],
    ['if (p) Destroy(lamp); else DestroyImmediate(lamp);', 'destroyPending'],
    ['DestroyImmediate(lamp.gameObject);', 'destroyed'],
    ['Destroy(lamp); await Task.Yield();', 'destroyed'],
    ['if (!lamp) return; await Task.Yield();', 'stale'],
    ['if (!lamp) return; await Task.Delay(1, destroyCancellationToken);', 'alive'],
    ['await Task.Yield(); if (lamp is null) return;', 'stale'],
    ['await Task.Yield(); lamp = GetComponent<Light>();', 'unchecked'],
  ])('after `%s` is %s', (statements, status) => {
    const source = script(`${statements} _ = [|lamp|];`, members);
    expect(answers(source, (model, node) => stateAt(model, node).status)).toEqual([status]);
  });
});

describe('the guard', () => {
  test.each([
    ['if (lamp != null) _ = [|lamp|];', 'unity'],
    ['if (p || lamp == null) return; _ = [|this.lamp|];', 'unity'],
    ['if (p && lamp == null) return; _ = [|lamp|];', undefined],
    ['if (lamp is { }) _ = [|lamp|];', 'reference'],
    ['if ((object)lamp != null) _ = [|lamp|];', 'reference'],
    ['if (lamp?.enabled == true) _ = [|lamp|];', 'reference'],
    ['if (lamp?.enabled != true) _ = [|lamp|];', undefined],
    ['lamp.enabled = true; _ = [|lamp|];', 'unity'],
    ['plain.ToString(); _ = [|plain|];', 'reference'],
    ['if (TryGetComponent(out lamp)) _ = [|lamp|];', 'unity'],
    ['Debug.Assert(lamp != null); _ = [|lamp|];', 'unity'],
    ['UnityEngine.Assertions.Assert.IsNotNull(lamp); _ = [|lamp|];', 'unity'],
    ['Require(lamp != null); _ = [|lamp|];', 'unity'],
    ['if (lamp == null) Fail(); _ = [|lamp|];', 'unity'],
    ['if (HasLamp) _ = [|lamp|];', 'unity'],
    ['if (IsUsable(lamp) == false) return; _ = [|lamp|];', 'unity'],
    ['Prepare(); _ = [|lamp|];', 'unity'],
    ['Note(); _ = [|lamp|];', undefined],
    ['if (!lamp) return; Note(); _ = [|lamp|];', 'unity'],
    ['bool lit = lamp != null; if (lit) _ = [|lamp|];', 'unity'],
    ['if (!lamp) return; lamp = GetComponent<Light>(); _ = [|lamp|];', undefined],
    ['if (!lamp) return; Action later = () => _ = [|lamp|];', 'reference'],
    ['plain ??= new object(); _ = [|plain|];', 'reference'],
    ['if (plain is string text) _ = [|text|];', 'reference'],
    ['try { plain = new object(); } finally { p = true; } _ = [|plain|];', 'reference'],
    ['try { Note(); plain = new object(); } catch { } _ = [|plain|];', undefined],
  ])('in `%s` is %s', (statements, guard) => {
    expect(answers(script(statements, members), isGuarded)).toEqual([guard]);
  });
});

function typeIn(model: Model, name: string): TypeSymbol {
  return model.findType(name)!;
}

function fieldIn(model: Model, type: string, name: string): FieldSymbol {
  return typeIn(model, type).membersNamed(name)[0] as FieldSymbol;
}

test('a use in a private method is guarded when every caller guards it', () => {
  const source = `${USINGS} class Room : MonoBehaviour {
    Light lamp;
    void Update() { if (lamp) { Dim(); Flash(); } }
    void OnEnable() => Flash();
    void Dim() => [|lamp|].intensity = 0;
    void Flash() => [|lamp|].range = 9;
  }`;
  expect(answers(source, isGuardedByCallers)).toEqual([true, false]);
});

describe('what ends or keeps an object', () => {
  const { model } = marked(
    `${USINGS}
    class Wolf : MonoBehaviour { }
    class Sheep : MonoBehaviour { }
    class Sky : MonoBehaviour { }
    class Music : MonoBehaviour { }
    class Hunter : MonoBehaviour {
      Wolf prey;
      void Shoot() => Destroy(prey.gameObject);
      void Awake() { var host = new GameObject(); host.AddComponent<Music>(); DontDestroyOnLoad(host); }
    }`,
    { neverDestroyed: ['Sky'] },
  );

  test('a Destroy counts for the field and for its type alone', () => {
    const subjects = [fieldIn(model, 'Hunter', 'prey'), typeIn(model, 'Wolf'), typeIn(model, 'Sheep')];
    expect(subjects.map((subject) => destroySitesOf(model, subject).length)).toEqual([1, 1, 0]);
  });

  test('a kept host and the settings make a type persistent', () => {
    expect(['Music', 'Sky', 'Hunter'].map((name) => isPersistent(model, typeIn(model, name)))).toEqual([
      true,
      true,
      false,
    ]);
  });
});

test('a singleton is seen through its backing field, and is lazy when its getter fills that', () => {
  const { model } = marked(`${USINGS}
    class Eager : MonoBehaviour { static Eager one; public static Eager Instance => one; void Awake() => one = this; }
    class Lazy : MonoBehaviour { static Lazy one; public static Lazy Instance => one ??= FindObjectOfType<Lazy>(); }
    class Plain { public static Plain Instance = new Plain(); }`);
  const [eager, lazy, plain] = ['Eager', 'Lazy', 'Plain'].map((name) =>
    singletonOf(model, fieldIn(model, name, 'Instance')),
  );
  expect([eager?.lazy, eager?.assignments.map(({ at }) => textOf(at))]).toEqual([false, ['one = this']]);
  expect([lazy?.lazy, plain]).toEqual([true, undefined]);
});

test('a message needs its host and its parameters, which may all be left out', () => {
  const { model } = marked(`${USINGS}
    class Right : MonoBehaviour { void OnTriggerEnter(Collider other) { } }
    class Heir : Right { }
    class Bare : MonoBehaviour { void OnTriggerEnter() { } }
    class Wrong : MonoBehaviour { void OnTriggerEnter(Collider2D other) { } }
    class Asset : ScriptableObject { void OnTriggerEnter(Collider other) { } }`);
  const receives = (name: string) => findMessage(model, typeIn(model, name), 'OnTriggerEnter') !== undefined;
  expect(['Right', 'Heir', 'Bare', 'Wrong', 'Asset'].filter(receives)).toEqual(['Right', 'Heir', 'Bare']);
});

test('the order in a .meta file beats the attribute, which is inherited', () => {
  const { model } = marked({
    'Early.cs': `${USINGS} [DefaultExecutionOrder(First + 1)] class Early : MonoBehaviour { const int First = -100; }`,
    'Heir.cs': 'class Heir : Early { }',
    'Moved.cs': 'class Moved : Early { }',
    'Moved.cs.meta':
      'fileFormatVersion: 2\nguid: 0123456789abcdef0123456789abcdef\nMonoImporter:\n  executionOrder: 50\n',
    'Plain.cs': `${USINGS} class Plain : MonoBehaviour { }`,
  });
  const orders = ['Early', 'Heir', 'Moved', 'Plain'].map((name) => executionOrderOf(model, typeIn(model, name)));
  expect(orders).toEqual([-99, -99, 50, 0]);
});
