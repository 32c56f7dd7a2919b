// Builds the text of scenes and prefabs for tests.
import { createHash } from 'node:crypto';

type Id = number | bigint;

export const guidOf = (name: string) => createHash('md5').update(name).digest('hex');
export const meta = (name: string) => `fileFormatVersion: 2\nguid: ${guidOf(name)}\n`;
export const asset = (...documents: string[]) => `%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n${documents.join('')}`;

/** A file and its `.meta`. */
export const withMeta = (path: string, text: string) => ({ [path]: text, [`${path}.meta`]: meta(path) });

export const behaviour = (name: string, members: string) =>
  withMeta(`${name}.cs`, `using UnityEngine;\npublic class ${name} : MonoBehaviour\n{\n${members}\n}\n`);

export const gameObject = (id: Id, name: string) => `--- !u!1 &${id}\nGameObject:\n  m_Name: ${name}\n`;

export const component = (classId: number, className: string, id: Id, owner: Id, ...fields: string[]) =>
  `--- !u!${classId} &${id}\n${className}:\n  m_GameObject: {fileID: ${owner}}\n${fields.map((field) => `  ${field}\n`).join('')}`;

export const transform = (id: Id, owner: Id, parent: Id = 0) =>
  component(4, 'Transform', id, owner, `m_Father: {fileID: ${parent}}`);

export const script = (path: string, id: Id, owner: Id, ...fields: string[]) =>
  component(114, 'MonoBehaviour', id, owner, `m_Script: {fileID: 11500000, guid: ${guidOf(path)}, type: 3}`, ...fields);

export const standIn = (id: Id, source: Id, instance: Id) =>
  `--- !u!1 &${id} stripped\nGameObject:\n  m_CorrespondingSourceObject: {fileID: ${source}, guid: ${guidOf('any')},\n    type: 3}\n` +
  `  m_PrefabInstance: {fileID: ${instance}}\n`;

export interface InstanceOptions {
  overrides?: [target: Id, path: string, value: string, reference?: Id][];
  removedObjects?: Id[];
}

export function instance(prefab: string, id: Id, { overrides = [], removedObjects = [] }: InstanceOptions = {}) {
  const reference = (target: Id) => `{fileID: ${target}, guid: ${guidOf(prefab)},\n        type: 3}`;
  return [
    `--- !u!1001 &${id}\nPrefabInstance:\n  m_Modification:\n    m_TransformParent: {fileID: 0}\n    m_Modifications:\n`,
    ...overrides.map(
      ([target, path, value, to = 0]) =>
        `    - target: ${reference(target)}\n      propertyPath: ${path}\n      value: ${value}\n      objectReference: {fileID: ${to}}\n`,
    ),
    '    m_RemovedComponents: []\n    m_RemovedGameObjects:\n',
    ...removedObjects.map((target) => `    - ${reference(target)}\n`),
    `  m_SourcePrefab: ${reference(100100000)}\n`,
  ].join('');
}

export const lfsPointer = (size: number) =>
  `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize ${size}\n`;
