// A Unity project of any size, with a history, for when no real one is at hand.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const scriptsPerSystem = 25;

export function script(index: number, count: number, revision: number): string {
  const system = Math.floor(index / scriptsPerSystem);
  const [peer, far] = [(index + 1) % count, (index * 7 + 3) % count];
  const steps = Array.from(
    { length: 6 },
    (_, step) => `
        /// <summary>Moves towards the peer, and keeps the nearest of what it passes.</summary>
        public float Step${index}_${step}(float limit)
        {
            float nearest = limit + ${step + revision};
            foreach (var other in passed)
            {
                if (other == null) continue;
                nearest = Mathf.Min(nearest, Vector3.Distance(other.position, transform.position));
            }
            if (peer != null && peer.Energy${peer} > nearest) Energy${index} += far.Energy${far};
            return nearest;
        }`,
  );
  return `using System;
using System.Collections.Generic;
using UnityEngine;

namespace Game
{
    /// <summary>Part of system ${system}.</summary>
    public class Part${index} : MonoBehaviour
    {
        public event Action Changed${index};
        public float Energy${index};
        Part${peer} peer;
        Part${far} far;
        readonly List<Transform> passed = new List<Transform>();

        public void Link(Part${peer} near, Part${far} distant) { peer = near; far = distant; }
        public void Load(string text) => Energy${index} = ${index % 20 === 0 ? 'float' : 'int'}.Parse(text);

        void Update()
        {
            if (Step${index}_0(Time.deltaTime) > 1) Changed${index}?.Invoke();
            ${revision > 0 ? `peer?.Step${peer}_1(2);` : ''}
        }
${steps.join('\n')}
    }
}
`;
}

/** Writes and commits `count` scripts of about 100 lines, and then `commits` changes of two scripts each. */
export function generateProject(folder: string, count: number, commits: number): void {
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  const pathOf = (index: number): string => `Assets/System${Math.floor(index / scriptsPerSystem)}/Part${index}.cs`;
  const git = (...args: string[]): void =>
    void execFileSync('git', [
      '-C',
      folder,
      '-c',
      'user.name=bench',
      '-c',
      'user.email=bench@example.invalid',
      '-c',
      'gc.auto=0',
      ...args,
    ]);
  const commit = (message: string): void => {
    git('add', '--all');
    git('commit', '--quiet', '--no-gpg-sign', '--message', message);
  };

  write('ProjectSettings/ProjectVersion.txt', 'm_EditorVersion: 2022.3.10f1\n');
  for (let index = 0; index < count; index++) {
    write(pathOf(index), script(index, count, 0));
    write(`${pathOf(index)}.meta`, `fileFormatVersion: 2\nguid: ${index.toString(16).padStart(32, 'a')}\n`);
  }
  git('init', '--quiet');
  commit('Start');
  for (let revision = 1; revision <= commits; revision++) {
    for (const index of [revision * 11, revision * 11 + 5])
      write(pathOf(index % count), script(index % count, count, revision));
    commit(`Change ${revision}`);
  }
  git('repack', '-adq');
}
