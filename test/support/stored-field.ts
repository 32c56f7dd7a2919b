// A Unity project whose scene holds a value, and the rename that loses it.
export const guid = 'a1'.repeat(16);
export const scriptPath = 'Assets/Scripts/Turret.cs';
export const scenePath = 'Assets/Scenes/Main.unity';

export const turret = (field: string, name = 'Turret') =>
  `using UnityEngine;\npublic class ${name} : MonoBehaviour\n{\n    public float ${field};\n}\n`;

export const metaWith = (id: string) => `fileFormatVersion: 2\nguid: ${id}\n`;

export const sceneWith = (name = 'Tower') => `%YAML 1.1
%TAG !u! tag:unity3d.com,2011:
--- !u!1 &1
GameObject:
  m_Component:
  - component: {fileID: 2}
  m_Name: ${name}
  m_IsActive: 1
--- !u!114 &2
MonoBehaviour:
  m_GameObject: {fileID: 1}
  m_Enabled: 1
  m_Script: {fileID: 11500000, guid: ${guid}, type: 3}
  m_Name:
  range: 12
`;

export const game = {
  'ProjectSettings/ProjectVersion.txt': 'm_EditorVersion: 2022.3.10f1\n',
  [scriptPath]: turret('range'),
  [`${scriptPath}.meta`]: metaWith(guid),
  [scenePath]: sceneWith(),
  [`${scenePath}.meta`]: metaWith('b2'.repeat(16)),
};

export const rename = { [scriptPath]: turret('reach') };
export const lostValue = [`${scriptPath}:4 error`];
