// Describes a snapshot to Roslyn.
import { fileURLToPath } from 'node:url';
import type { Assembly, Model } from '../../src/semantics/model.js';
import { Assemblies, textIn } from './assemblies.js';
import type { ProjectInput } from './messages.js';

export interface ProjectOptions {
  /** By default, our own Unity declarations if the code uses Unity. */
  readonly references?: readonly string[];
  readonly defines?: readonly string[];
}

const declarations = fileURLToPath(new URL('unity', import.meta.url));
const editorDefines = [
  'UNITY_EDITOR',
  'UNITY_EDITOR_WIN',
  'UNITY_ASSERTIONS',
  'UNITY_INCLUDE_TESTS',
  'CSHARP_7_3_OR_NEWER',
];
const unityMajors = [5, 2017, 2018, 2019, 2020, 2021, 2022, 2023, 6000];
const unityMinors = [0, 1, 2, 3, 4, 5, 6];

export function projectOf(model: Model, { references = [], defines = [] }: ProjectOptions = {}): ProjectInput {
  const layout = new Assemblies(model.snapshot);
  const assemblies = layout.ordered().map((unit) => {
    const { languageVersion, unityVersion } = model.assemblyOf(unit.paths[0]!);
    return {
      name: unit.name,
      languageVersion: String(languageVersion),
      defines: [...unit.defines, ...versionDefines(unityVersion)],
      sees: layout.seenBy(unit).map(({ name }) => name),
      usings: unit.usings,
      files: unit.paths.map((path) => ({ path, text: textIn(model.snapshot, path) })),
    };
  });
  const usesUnity = assemblies.some(({ files }) =>
    files.some(({ text }) => /\b(Unity(Engine|Editor)?|Cysharp|TMPro|JetBrains)[.;]/.test(text)),
  );
  return {
    framework: usesUnity ? 'netstandard' : 'net',
    references: usesUnity && references.length === 0 ? [declarations] : references,
    defines: ['DEBUG', 'TRACE', ...(usesUnity ? editorDefines : []), ...defines],
    assemblies,
  };
}

function versionDefines([major, minor]: NonNullable<Assembly['unityVersion']> = [Infinity, 0]): string[] {
  return unityMajors.flatMap((year) =>
    unityMinors
      .filter((release) => year < major || (year === major && release <= minor))
      .map((release) => `UNITY_${year}_${release}_OR_NEWER`),
  );
}
