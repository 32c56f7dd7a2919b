import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { apiTables } from '../../src/semantics/api/index.js';
import type { MethodSymbol, TypeSymbol } from '../../src/semantics/symbols.js';
import { baseChain, displayType } from '../../src/semantics/types.js';

const tables = apiTables();

function typeNamed(fullName: string, arity = 0): TypeSymbol {
  const dot = fullName.lastIndexOf('.');
  const type = tables.findType(fullName.slice(0, dot), fullName.slice(dot + 1), arity);
  if (!type) throw new Error(`${fullName} is not in the tables`);
  return type;
}

const methodsOf = (type: TypeSymbol, name: string) => type.membersNamed(name) as MethodSymbol[];

describe('the shipped tables', () => {
  test.each([
    'UnityEngine.Rigidbody',
    'UnityEditor.EditorWindow',
    'UnityEngine.UI.Button',
    'TMPro.TextMeshProUGUI',
    'UnityEngine.InputSystem.PlayerInput',
    'Cinemachine.CinemachineVirtualCamera',
    'Unity.Cinemachine.CinemachineCamera',
    'Unity.Netcode.NetworkBehaviour',
    'UnityEngine.Timeline.TimelineAsset',
    'UnityEngine.XR.Interaction.Toolkit.XRGrabInteractable',
    'UnityEngine.GUIText',
  ])('know that %s is a Unity object', (name) => {
    expect(baseChain(typeNamed(name))).toContain(typeNamed('UnityEngine.Object'));
  });

  test('find nothing by a part of a name, another arity or another namespace', () => {
    expect(tables.findType('UnityEngine', 'GameObj', 0)).toBeUndefined();
    expect(tables.findType('UnityEngine', 'GameObject', 1)).toBeUndefined();
    expect(tables.findType('System.Collections.Generic', 'List', 0)).toBeUndefined();
    expect(tables.findType('../unity/UnityEngine', 'GameObject', 0)).toBeUndefined();
    expect(tables.findType('UnityEngine', '', 0)).toBeUndefined();
    expect(typeNamed('UnityEngine.Component').membersNamed('GetComp')).toEqual([]);
  });

  test('know the namespaces that only hold others', () => {
    expect(['Cysharp', 'Cysharp.Threading.Tasks', 'Cysharp.Thread'].map((name) => tables.hasNamespace(name))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('keep the members of both new and old versions', () => {
    const rigidbody = typeNamed('UnityEngine.Rigidbody');
    expect(rigidbody.membersNamed('linearVelocity')).toHaveLength(1);
    expect(rigidbody.membersNamed('velocity')).toMatchObject([{ attributes: [{ name: 'Obsolete' }] }]);
    expect(typeNamed('UnityEngine.Network').membersNamed('isServer')).toHaveLength(1);
  });

  test("give a nested type its outer type's own parameters", () => {
    const dictionary = typeNamed('System.Collections.Generic.Dictionary', 2);
    const values = dictionary.nestedType('ValueCollection', 0)!;
    expect(values.container).toBe(dictionary);
    expect(values.typeParameters[1]).toBe(dictionary.typeParameters[1]);
    expect(values.interfaces.map(displayType)).toContain('IEnumerable<TValue>');
  });

  test('list extension methods', () => {
    const [first] = tables.extensionMethods('System.Linq', 'First');
    expect(first).toMatchObject({ isExtension: true, isStatic: true, type: first.typeParameters[0] });
    expect(tables.extensionMethods('System.Linq', 'Range')).toEqual([]);
  });

  test.each([
    ['GameObject', 'Find', true],
    ['Random', 'Range', true],
    ['PlayerPrefs', 'SetString', true],
    ['Shader', 'PropertyToID', false],
    ['Debug', 'Log', false],
    ['Object', '==', false],
  ])('say whether %s.%s needs the main thread', (type, name, needs) => {
    const marks = methodsOf(typeNamed(`UnityEngine.${type}`), name).map(({ modifiers }) =>
      modifiers.includes('mainThread'),
    );
    expect(new Set(marks)).toEqual(new Set([needs]));
  });

  test('can find every type that their files hold, and decode every member', () => {
    const data = fileURLToPath(new URL('../../data', import.meta.url));
    const files = (readdirSync(data, { recursive: true }) as string[]).filter((path) => /[\\/].*\.txt$/.test(path));
    const faults: string[] = [];
    let types = 0;
    for (const path of files) {
      for (const [, key] of readFileSync(join(data, path), 'utf8').matchAll(/(?:^|\n\n)([^\t\n(]+)\t/g)) {
        const [outer, ...inner] = key.split('+').map((part) => part.split('`'));
        let type = tables.findType(basename(path, '.txt'), outer[0], Number(outer[1] ?? 0));
        for (const [name, arity] of inner) type = type?.nestedType(name, Number(arity ?? 0));
        const typed = type?.members.flatMap((member) => [member, ...('parameters' in member ? member.parameters : [])]);
        if (!typed?.every(({ name, type }) => name && type?.kind)) faults.push(`${path} ${key}`);
        types++;
      }
    }
    expect(faults).toEqual([]);
    expect(types).toBeGreaterThan(10_000);
  });
});
