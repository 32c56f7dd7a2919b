// Puts a small project through the whole judge.
import type { Finding } from '../../src/review/finding.js';
import { createModel } from '../../src/semantics/create-model.js';
import type { Snapshot } from '../../src/source/snapshot.js';
import { initParser } from '../../src/syntax/parse.js';
import { compare } from '../../tools/judge/compare.js';
import { judgeEachFix, wordsOf, type Subject } from '../../tools/judge/fixes.js';
import type { ProjectInput } from '../../tools/judge/messages.js';
import { projectOf } from '../../tools/judge/project.js';
import { describeMismatch, isFault } from '../../tools/judge/verdict.js';
import { compiler } from './support.js';

const laterVersions = [7.3, 8, 9, 10, 11, 12, 13, 14];

export async function subjectOf(snapshot: Snapshot): Promise<Subject> {
  await initParser();
  const model = createModel(snapshot);
  return { compiler: compiler(), model, project: projectOf(model) };
}

/** Compile errors; or else where we differ from Roslyn, and the fixes that break the build. */
export async function faultsIn(snapshot: Snapshot, findings: readonly Finding[]): Promise<string[]> {
  const subject = await subjectOf(snapshot);
  let { project } = subject;
  let errors = await compiler().errors(project);
  // A case seldom names its version. Then its fixes are held to the oldest C# in which it compiles.
  const namesVersion = snapshot.list('ProjectVersion.txt', 'package.json', '.csproj').length > 0;
  for (const version of namesVersion ? [] : laterVersions) {
    if (!errors.some(({ message }) => /language version/i.test(message))) break;
    project = atLeast(project, version);
    errors = await compiler().errors(project);
  }
  if (errors.length > 0)
    return errors.map((error) => `${error.path}:${error.line} does not compile: ${wordsOf(error)}`);

  const { mismatches } = compare(subject.model, await compiler().uses(project));
  const brokenFixes = await judgeEachFix({ ...subject, project }, findings);
  return [...mismatches, ...brokenFixes].filter(isFault).map(describeMismatch);
}

function atLeast(project: ProjectInput, version: number): ProjectInput {
  const assemblies = project.assemblies.map((assembly) => ({
    ...assembly,
    languageVersion: String(Math.max(Number(assembly.languageVersion), version)),
  }));
  return { ...project, assemblies };
}
