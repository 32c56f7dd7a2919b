// Compiles the code after each fix.
import { applyEdits, toSplices } from '../../src/review/edits.js';
import type { Finding } from '../../src/review/finding.js';
import type { Model } from '../../src/semantics/model.js';
import { parseCondition } from '../../src/syntax/conditions.js';
import { linesOf } from '../../src/syntax/lines.js';
import type { SourceFile } from '../../src/syntax/tree.js';
import type { Compiler } from './compiler.js';
import type { CompileError, ProjectInput, SourceInput, Variant } from './messages.js';
import type { Mismatch } from './verdict.js';

/** Above this many files, a single fix is checked in its own file only. */
const smallProject = 50;
const mostTrials = 1024;

export interface Subject {
  readonly compiler: Compiler;
  readonly model: Model;
  readonly project: ProjectInput;
}

export function fixableScripts(findings: readonly Finding[]): Finding[] {
  return findings.filter(({ fix, path }) => fix && path.endsWith('.cs'));
}

/** Applies each fix on its own, as a click on one suggestion does, and again in its form with `using`s. */
export async function judgeEachFix(
  { compiler, model, project }: Subject,
  findings: readonly Finding[],
): Promise<Mismatch[]> {
  const forms = fixableScripts(findings).flatMap(({ rule, path, line, fix }) => [
    { title: rule, path, line, edits: fix!.edits },
    ...(fix!.editsWithUsings ? [{ title: `${rule}, with usings`, path, line, edits: fix!.editsWithUsings }] : []),
  ]);
  if (forms.length === 0) return [];
  const isLocal = project.assemblies.flatMap(({ files }) => files).length > smallProject;
  const variants = forms.map(({ path, edits }): Variant => {
    const file = model.file(path)!;
    const offsets = toSplices(linesOf(file), edits).map(({ start }) => start);
    return {
      files: [{ path, text: applyEdits(file.text, edits) }],
      defines: definesReaching(project, file, offsets),
      isLocal,
    };
  });
  const added = await compiler.newErrors(project, variants);
  return forms.flatMap(({ title, path, line }, index) => {
    const errors = added[index]!;
    if (errors.length === 0) return [];
    const fixedLine =
      errors[0]!.path === path ? variants[index]!.files[0]!.text.split('\n')[errors[0]!.line - 1]?.trim() : '';
    return { kind: 'broken-fix', path, line, detail: `${title}: ${errors.map(wordsOf).join(' ')} ${fixedLine}` };
  });
}

/** Compiles the whole project with all of the files fixed, as `--fix-all` leaves it. */
export async function judgeAllFixes(
  { compiler, project }: Subject,
  files: readonly SourceInput[],
): Promise<Mismatch[]> {
  if (files.length === 0) return [];
  const [added] = await compiler.newErrors(project, [{ files, defines: undefined, isLocal: false }]);
  return added!.map((error) => ({
    kind: 'broken-fix',
    path: error.path,
    line: error.line,
    detail: `with all fixes applied: ${wordsOf(error)}`,
  }));
}

export function wordsOf({ code, message }: CompileError): string {
  return `${code} ${message}`;
}

/** Roslyn would not look at a fix in a branch that is switched off, so this finds symbols that switch it on. */
function definesReaching(project: ProjectInput, file: SourceFile, offsets: readonly number[]): string[] | undefined {
  const conditions = file.branches
    .filter(({ start, end }) => offsets.some((offset) => start <= offset && offset < end))
    .map(({ condition }) => parseCondition(condition));
  if (conditions.length === 0) return undefined;

  const assembly = project.assemblies.find(({ files }) => files.some(({ path }) => path === file.path))!;
  const usual = [...project.defines, ...assembly.defines];
  const symbols = [...new Set(conditions.flatMap((condition) => condition.symbols))];
  for (let trial = 0; trial < Math.min(2 ** symbols.length, mostTrials); trial++) {
    const flipped = symbols.filter((_, bit) => Math.floor(trial / 2 ** bit) % 2 === 1);
    const defines = [...usual, ...flipped].filter((symbol) => usual.includes(symbol) !== flipped.includes(symbol));
    if (conditions.every((condition) => condition.holds((symbol) => defines.includes(symbol)))) return defines;
  }
  return undefined;
}
