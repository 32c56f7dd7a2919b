// Unity's assembly definitions and the other JSON files that place a script.
import { conflictLine } from '../../syntax/conflicts.js';

export interface AssemblyDefinition {
  readonly name: string | undefined;
  /** Names, or `GUID:` and the guid of a definition's `.meta`. */
  readonly references: readonly string[];
  readonly isEditor: boolean;
  readonly isTest: boolean;
  /** Whether scripts outside any definition see it. */
  readonly isAutoReferenced: boolean;
}

/** Unity reads past a trailing comma. */
function parseJson(text: string): unknown {
  return JSON.parse(text.replace(/,(?=\s*[\]}])/g, ''));
}

/** Why the text cannot be read, if it cannot. */
export function faultOfJson(text: string): string | undefined {
  try {
    return void parseJson(text);
  } catch {
    const conflict = conflictLine(text);
    return conflict ? `line ${conflict} starts an unresolved merge conflict` : 'it is not valid JSON';
  }
}

/** A malformed file counts as empty. */
function parseObject(text: string | undefined): Record<string, unknown> {
  if (text === undefined) return {};
  try {
    return { ...(parseJson(text) as object) };
  } catch {
    return {};
  }
}

function strings(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

export function stringProperty(json: string | undefined, key: string): string | undefined {
  const value = parseObject(json)[key];
  return typeof value === 'string' ? value : undefined;
}

export function readAssemblyDefinition(text: string | undefined): AssemblyDefinition {
  const json = parseObject(text);
  const references = strings(json.references);
  const constraints = strings(json.defineConstraints);
  return {
    name: typeof json.name === 'string' ? json.name : undefined,
    references,
    isEditor: strings(json.includePlatforms).join().toLowerCase() === 'editor' || constraints.includes('UNITY_EDITOR'),
    isTest:
      constraints.includes('UNITY_INCLUDE_TESTS') ||
      strings(json.optionalUnityReferences).includes('TestAssemblies') ||
      strings(json.precompiledReferences).includes('nunit.framework.dll'),
    isAutoReferenced: json.autoReferenced !== false,
  };
}
