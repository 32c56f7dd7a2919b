import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document } from 'yaml';
import type { z } from 'zod';
import { nearestName } from '../../rules/nearest-name.js';
import { code } from '../../rules/rule.js';
import { keysAt, settingsSchema } from './schema.js';
import { defaultSettings, type LoadedSettings, type Settings, type SettingsProblem } from './settings.js';

type KeyPath = readonly PropertyKey[];

const longestFile = 100_000;
const mostProblems = 20;

export function parseSettings(text: string): LoadedSettings {
  const refuse = (problems: SettingsProblem[]): LoadedSettings => ({
    settings: defaultSettings,
    problems: problems.sort((a, b) => a.line - b.line).slice(0, mostProblems),
  });
  const notYaml = (line: number, reason: string): LoadedSettings =>
    refuse([{ line, key: '', message: `The file is not valid YAML: ${code(reason)}.` }]);
  if (text.length > longestFile) return refuse([{ line: 1, key: '', message: 'The file is larger than 100 kB.' }]);

  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => Math.max(1, lineCounter.linePos(offset).line);
  let document: Document;
  let data: unknown;
  try {
    document = parseDocument(text.replace(/\r\n?/g, '\n'), { lineCounter, prettyErrors: false, logLevel: 'error' });
    const [error] = document.errors;
    if (error) return notYaml(lineAt(error.pos[0]), error.message);
    const star = strayAliasIn(document);
    if (star !== undefined) return notYaml(lineAt(star), 'a value that starts with * must be in quotes');
    dropEmptySections(document);
    data = document.toJS();
  } catch (error) {
    // Aliases that multiply, and nesting deep enough to overflow the stack.
    return notYaml(1, (error as Error).message);
  }

  const result = settingsSchema.safeParse(data ?? {}, { reportInput: true });
  if (result.success) return { settings: toSettings(result.data), problems: [] };
  const faults = result.error.issues.flatMap(describe);
  return refuse(
    faults.map(({ path, message }) => ({ line: lineAt(offsetOf(document, path)), key: keyOf(path), message })),
  );
}

/** YAML reads an unquoted `*.cs` as a reference to an anchor. */
function strayAliasIn(document: Document): number | undefined {
  const anchors = new Set<string | undefined>();
  let offset: number | undefined;
  visit(document, {
    Value: (_, { anchor }) => void anchors.add(anchor),
    Alias(_, { source, range }) {
      if (!anchors.has(source)) offset ??= range?.[0];
    },
  });
  return offset;
}

/** A list or mapping whose entries are all commented out reads as null. */
function dropEmptySections(document: Document): void {
  visit(document, {
    Pair(_, { key, value }, ancestors) {
      const isSection = ancestors.length === 2 && isScalar(key) && keysAt([]).includes(String(key.value));
      return isSection && isScalar(value) && value.value === null ? visit.REMOVE : visit.SKIP;
    },
  });
}

function toSettings(file: z.output<typeof settingsSchema>): Settings {
  return {
    ...defaultSettings,
    rules: file.rules,
    overrides: file.overrides,
    ignore: file.ignore,
    include: file.include,
    failOn: file['fail-on'],
    maxComments: file['max-comments'],
    drafts: file.drafts,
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

/** Where the key or item at `path` stands, or else the nearest one above it. */
function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const part of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === part) : undefined;
    node = isSeq(node) ? node.items[part as number] : pair?.value;
    const place = pair?.key ?? node;
    if (isNode(place) && place.range) offset = place.range[0];
  }
  return offset;
}
