// The assets that the rules' examples share.

const exampleGuid = '4f1e2d3c4b5a69788796a5b4c3d2e1f0';

export function exampleMeta(guid = exampleGuid): string {
  return `fileFormatVersion: 2\nguid: ${guid}\n`;
}

/** A prefab with one script, whose stored fields are given as lines, and perhaps one more component. */
export function examplePrefab(name: string, fields: readonly string[], component = ''): string {
  return `%YAML 1.1
--- !u!1 &1
GameObject:
  m_Name: ${name}
--- !u!114 &2
MonoBehaviour:
  m_GameObject: {fileID: 1}
  m_Script: {fileID: 11500000, guid: ${exampleGuid}, type: 3}
${fields.map((field) => `  ${field}\n`).join('')}${component}`;
}

export function exampleComponent(classId: number, className: string): string {
  return `--- !u!${classId} &3\n${className}:\n  m_GameObject: {fileID: 1}\n`;
}

/** A script with the given members, indented, and whatever stands before the class. */
export function exampleScript(name: string, members: string, preamble = ''): string {
  const body = members.replace(/^(?=.)/gm, '    ');
  return `using UnityEngine;\n${preamble}\npublic class ${name} : MonoBehaviour\n{\n${body}\n}\n`;
}

/** A Git LFS pointer, which lets an example stand for a large file. */
export function examplePointer(size: number): string {
  return `version https://git-lfs.github.com/spec/v1\noid sha256:${'5e'.repeat(32)}\nsize ${size}\n`;
}
