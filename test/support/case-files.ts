// Reads the cases: Markdown files by family and rule, project folders, and each rule's own examples.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { families, findRule } from '../../src/rules/registry.js';
import type { Guidance } from '../../src/rules/rule.js';

export type Files = Record<string, string>;

export interface Expectation {
  path: string;
  line: number;
  rule: string;
  level: string | undefined;
  text: string | undefined;
}

export interface FixFence {
  safety: string;
  diff: string;
}

/** One small project. */
export interface Case {
  /** It starts with the rule's id. */
  name: string;
  rules: string[];
  /** Without their markers. */
  files: Files;
  /** Present when the case is a review. */
  baseFiles: Files | undefined;
  /** `some` for a bad example, which has no markers. */
  expected: Expectation[] | 'some';
  /** Undefined where fixes are not spelled out. */
  fences: FixFence[] | undefined;
  /** For a Markdown case, its file and title. */
  origin?: { file: string; title: string };
}

/** A file, folder or example that holds cases. Loading it can throw, which must not stop the others. */
export interface CaseSource {
  name: string;
  load(): Case[];
}

const casesFolder = fileURLToPath(new URL('../cases', import.meta.url));
const marker = /[ \t]*(?:\/\/|#) *(expect:.*)$/;
const oneExpectation = /expect: *([\w-]+)(?: +(error|warning|notice))?(?: +"((?:(?!" +expect:).)*)")?[ ,]*/g;

export const fence = /^(`{3,})(\S*) *(.*)\n([^]*?)^\1[ \t]*(?:\n|$)/gm;

export function caseSources(): CaseSource[] {
  const markdown = families.flatMap((family) =>
    namesIn(join(casesFolder, family))
      .filter((name) => name.endsWith('.md'))
      .map((name) => ({ name: basename(name, '.md'), load: () => markdownCases(join(casesFolder, family, name)) })),
  );
  const folders = namesIn(join(casesFolder, 'projects')).map((name) => ({ name, load: () => [folderCase(name)] }));
  return [...markdown, ...folders];
}

function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).sort() : [];
}

/** Splits before each `## Title`. The first part is the text above them. */
export function sectionsOf(markdown: string): string[] {
  return markdown.split(/^(?=## )/m);
}

export function titleOf(section: string): string | undefined {
  return /^## (.*)/.exec(section)?.[1].trim();
}

export function markdownCases(file: string, markdown = readFileSync(file, 'utf8')): Case[] {
  const rule = basename(file, '.md');
  const titles = new Set<string>();
  return sectionsOf(markdown).flatMap((section) => {
    const title = titleOf(section);
    if (title === undefined) return [];
    if (titles.has(title)) throw new Error(`Two cases are titled "${title}"`);
    titles.add(title);

    const written: Files = {};
    const fences: FixFence[] = [];
    for (const [, , language, info, body] of section.matchAll(fence)) {
      const name = info.trim();
      if (language === 'diff') fences.push({ safety: name, diff: body });
      else if (name === '' || name in written) throw new Error(`Each fence in "${title}" needs a path of its own`);
      else written[name] = body;
    }
    if (Object.keys(written).length === 0) throw new Error(`"${title}" has no files`);
    return { ...projectOf(written, [rule]), name: `${rule}: ${title}`, fences, origin: { file, title } };
  });
}

function folderCase(name: string): Case {
  const folder = join(casesFolder, 'projects', name);
  const written: Files = {};
  for (const path of readdirSync(folder, { recursive: true }) as string[]) {
    const location = join(folder, path);
    if (statSync(location).isFile()) written[path.replaceAll('\\', '/')] = readFileSync(location, 'utf8');
  }
  const project = projectOf(written, []);
  return { ...project, name: `${project.rules.join(', ')}: project ${name}`, fences: undefined };
}

export async function exampleCase(id: string, kind: 'bad' | 'good'): Promise<Case> {
  const example: Guidance['bad'] = (await findRule(id))!.guidance[kind];
  const fileName = (text: string) => `${/^[\w ]*\b(?:class|struct|record) +(\w+)/m.exec(text)?.[1] ?? 'Example'}.cs`;
  const written = typeof example === 'string' ? { [fileName(example)]: example } : example;
  const expected = kind === 'bad' ? 'some' : [];
  return { ...projectOf(written, [id]), name: `${id}: the ${kind} example`, expected, fences: undefined };
}

function projectOf(written: Files, ownRules: string[]): Pick<Case, 'rules' | 'files' | 'baseFiles' | 'expected'> {
  const files: Files = {};
  const before: Files = {};
  const expected: Expectation[] = [];
  const rules = [...ownRules];
  for (const [path, text] of Object.entries(written)) {
    const lines = text.split('\n');
    const stripped = lines.map((line) => line.replace(marker, '')).join('\n');
    if (path.endsWith('.before')) {
      before[path.slice(0, -'.before'.length)] = stripped;
      continue;
    }
    files[path] = stripped;
    expected.push(...lines.flatMap((line, index) => expectationsIn(line, path, index + 1)));
    rules.push(...(/^\/\/ rules:(.*)/m.exec(text)?.[1].match(/[\w-]+/g) ?? []));
  }
  // An empty `.before` says that the change adds the file.
  const base = Object.entries({ ...files, ...before }).filter(([path]) => before[path] !== '');
  return {
    rules: [...new Set([...rules, ...expected.map(({ rule }) => rule)])],
    files,
    baseFiles: Object.keys(before).length > 0 ? Object.fromEntries(base) : undefined,
    expected,
  };
}

function expectationsIn(source: string, path: string, line: number): Expectation[] {
  const written = marker.exec(source)?.[1].replace(/(\/\/|#) *(?=expect:)/g, '') ?? '';
  if (written.replace(oneExpectation, '').trim() !== '') throw new Error(`${path}:${line}: cannot read "${written}"`);
  return Array.from(written.matchAll(oneExpectation), ([, rule, level, text]) => ({ path, line, rule, level, text }));
}
