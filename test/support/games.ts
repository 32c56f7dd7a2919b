// Builds small games for the tests of the dry run.
import { asset, component, guidOf, script, transform, withMeta } from './assets.js';

export interface Thing {
  name: string;
  /** Each script's stored fields. In them, `@Name` is that GameObject, `@Name.0` its first script, and `@X.prefab` a prefab. */
  scripts?: Record<string, string[]>;
  parent?: string;
  tag?: string;
  isInactive?: boolean;
  /** Components of the engine, by class. */
  has?: string[];
}

export function objects(...things: Thing[]): string {
  const idOf = (name: string | undefined) => (things.findIndex((thing) => thing.name === name) + 1) * 100;
  const resolve = (field: string) =>
    field
      .replace(/@(\w+\.prefab)/g, (_, path) => `{fileID: 100, guid: ${guidOf(`Assets/${path}`)}, type: 3}`)
      .replace(/@(\w+)(?:\.(\d))?/g, (_, name, index) => `{fileID: ${idOf(name) + (index ? 10 + Number(index) : 0)}}`);
  return asset(
    ...things.flatMap(({ name, scripts = {}, parent, tag = 'Untagged', isInactive, has = [] }) => {
      const id = idOf(name);
      return [
        `--- !u!1 &${id}\nGameObject:\n  m_Name: ${name}\n  m_TagString: ${tag}\n  m_IsActive: ${isInactive ? 0 : 1}\n`,
        transform(id + 1, id, parent ? idOf(parent) + 1 : 0),
        ...has.map((className, index) => component(54, className, id + 2 + index, id)),
        ...Object.entries(scripts).map(([type, fields], index) =>
          script(`Assets/${type}.cs`, id + 10 + index, id, ...fields.map(resolve)),
        ),
      ];
    }),
  );
}

const usings = [
  'System',
  'System.Collections',
  'System.Collections.Generic',
  'UnityEngine',
  'UnityEngine.Events',
  'UnityEngine.SceneManagement',
]
  .map((name) => `using ${name};`)
  .join(' ');

/** `scripts` are the members of each MonoBehaviour, from line 3 on. The scenes are built in the order given. */
export function game(scripts: Record<string, string>, assets: Record<string, string>): Record<string, string> {
  const scenes = Object.keys(assets).filter((path) => path.endsWith('.unity'));
  const listed = scenes.map((path) => `  - enabled: 1\n    path: Assets/${path}\n`).join('');
  return Object.assign(
    {
      'ProjectSettings/ProjectVersion.txt': 'm_EditorVersion: 2022.3.1f1\n',
      'ProjectSettings/EditorBuildSettings.asset': asset(
        `--- !u!1045 &1\nEditorBuildSettings:\n  m_Scenes:\n${listed}`,
      ),
    },
    ...Object.entries(scripts).map(([name, members]) =>
      withMeta(`Assets/${name}.cs`, `${usings}\npublic class ${name} : MonoBehaviour {\n${members}\n}\n`),
    ),
    ...Object.entries(assets).map(([path, text]) => withMeta(`Assets/${path}`, text)),
  );
}
