/** The least that makes a Unity project. */
export const project = {
  'ProjectSettings/ProjectVersion.txt': 'm_EditorVersion: 2022.3.20f1\n',
  'Assets/Enemy.cs': 'using UnityEngine;\npublic class Enemy : MonoBehaviour { public void Hit() { } }\n',
};

/** A script with one `unity-null-conditional` warning. */
export function hazard(name: string): Record<string, string> {
  const text = `using UnityEngine;

public class ${name} : MonoBehaviour
{
    [SerializeField] Enemy target;

    public void Fire()
    {
        target?.Hit();
    }
}
`;
  return { [`Assets/${name}.cs`]: text };
}
