import type { z } from 'zod';
import { nearestName } from '../../rules/nearest-name.js';
import { code } from '../../rules/rule.js';
import { keysAt, settingsSchema } from './schema.js';
import { defaultSettings, type LoadedSettings, type Settings, type SettingsProblem } from './settings.js';
import { readYaml, type KeyPath, type Part } from './yaml.js';

type Holder = Record<PropertyKey, unknown>;

const longestFile = 100_000;
const mostProblems = 20;

export function parseSettings(text: string): LoadedSettings {
  if (text.length > longestFile) {
    return { settings: defaultSettings, problems: [{ line: 1, key: '', message: 'The file is larger than 100 kB.' }] };
  }
  const { parts, problems } = readYaml(text);
  // Of a key that is given twice, the first counts.
  const file = parts.reduce((earlier, part) => ({ ...soundKeysOf(part, problems), ...earlier }), {});
  return {
    settings: toSettings(settingsSchema.parse(file)),
    problems: problems.sort((a, b) => a.line - b.line).slice(0, mostProblems),
  };
}

/** What is left of a part once each key or list item at fault is taken out. */
function soundKeysOf({ data, lineOf }: Part, problems: SettingsProblem[]): object {
  const file = data ?? {};
  // A list or mapping whose entries are all commented out reads as null.
  for (const key of keysAt([])) if ((file as Holder)[key] === null) delete (file as Holder)[key];
  for (let isFirstRound = true; ; isFirstRound = false) {
    let issues = issuesOf(file);
    if (issues.filter((issue) => mendLetterCase(file, issue)).length > 0) issues = issuesOf(file);
    if (issues.length === 0) return file;
    // Later faults follow from what was taken out, as when an override has lost its paths.
    for (const { path, message } of isFirstRound ? issues.slice(0, mostProblems).flatMap(describe) : []) {
      problems.push({ line: lineOf(path), key: keyOf(path), message });
    }
    const paths = issues.flatMap((issue) =>
      issue.code === 'unrecognized_keys' ? issue.keys.map((key) => [...issue.path, key]) : [issue.path],
    );
    if (!takeOut(file, paths)) return {};
  }
}

function issuesOf(file: unknown): z.core.$ZodIssue[] {
  return settingsSchema.safeParse(file, { reportInput: true }).error?.issues ?? [];
}

function valueAt(file: unknown, path: KeyPath): unknown {
  return path.reduce((holder, key) => (holder as Holder | undefined)?.[key], file);
}

function mendLetterCase(file: unknown, issue: z.core.$ZodIssue): boolean {
  if (issue.code !== 'invalid_value' || typeof issue.input !== 'string') return false;
  const value = issue.input.toLowerCase();
  if (!issue.values.includes(value)) return false;
  (valueAt(file, issue.path.slice(0, -1)) as Holder)[issue.path.at(-1)!] = value;
  return true;
}

/** Where a key is missing, what should hold it goes. False if that is the whole file. */
function takeOut(file: unknown, paths: readonly KeyPath[]): boolean {
  const places = paths.map((path) => (valueAt(file, path) === undefined ? path.slice(0, -1) : path));
  if (places.some(({ length }) => length === 0)) return false;
  const holders = places.map((path) => valueAt(file, path.slice(0, -1)) as Holder);
  places.forEach((path, index) => delete holders[index]![path.at(-1)!]);
  for (const list of new Set(holders)) if (Array.isArray(list)) list.splice(0, list.length, ...list.filter(() => true));
  return true;
}

function toSettings(file: z.output<typeof settingsSchema>): Settings {
  return {
    ...defaultSettings,
    rules: file.rules,
    overrides: file.overrides,
    ignore: file.ignore,
    include: file.include,
    failOn: file['fail-on'],
    incomplete: file.incomplete,
    maxComments: file['max-comments'],
    maxLfsMb: file['max-lfs-mb'],
    drafts: file.drafts,
    assetChanges: file['asset-changes'] === true || file['asset-changes'] === 'on',
    unityTypes: file['unity-types'],
    neverDestroyed: file['never-destroyed'],
    requiredAttributes: file['required-attributes'],
  };
}

function describe(issue: z.core.$ZodIssue): { path: KeyPath; message: string }[] {
  if (issue.code !== 'unrecognized_keys') {
    const subject = issue.path.length === 0 ? 'The file' : code(keyOf(issue.path));
    return [{ path: issue.path, message: `${subject} ${complaintOf(issue)}` }];
  }
  const kind = issue.path.at(-1) === 'rules' ? 'rule or family' : 'setting';
  return issue.keys.slice(0, mostProblems).map((key) => {
    const path = [...issue.path, key];
    return { path, message: `${code(keyOf(path))} is not a ${kind}. ${didYouMean(key, keysAt(issue.path))}` };
  });
}

const typeNames: Record<string, string> = {
  object: 'a mapping of keys to values',
  array: 'a list',
  string: 'text',
  number: 'a whole number',
  int: 'a whole number',
};

function complaintOf(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_value': {
      const valid = issue.values.map(String);
      const choices = `must be one of ${valid.map(code).join(', ')}`;
      if (typeof issue.input !== 'string') return `${choices}.`;
      return `${choices}, not ${code(issue.input)}. ${didYouMean(issue.input, valid)}`;
    }
    case 'invalid_type':
      return issue.input === undefined ? 'is missing.' : `must be ${typeNames[issue.expected] ?? issue.expected}.`;
    case 'too_small':
      return issue.origin === 'string' ? 'must not be empty.' : `must be at least ${issue.minimum}.`;
    case 'too_big':
      return `must be at most ${issue.maximum}.`;
    default:
      return `${issue.message}.`;
  }
}

function didYouMean(name: string, valid: readonly string[]): string {
  return `Did you mean ${code(nearestName(name, valid)!)}?`;
}

function keyOf(path: KeyPath): string {
  return path
    .map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`))
    .join('')
    .slice(1);
}
