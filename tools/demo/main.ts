// Runs the real App against the stand-in for GitHub, on the Unity project in examples/towers.
// `--picture` also draws two of its comments into docs/review.png.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { Files, Pull } from '../../test/support/github/index.js';
import { startStage } from '../../test/support/github/stage.js';
import { suggestionOf } from '../../test/support/github/suggestions.js';
import { drawReview } from './picture.js';
import { printCheck, printComment, printStep, printText } from './print.js';

function filesIn(name: string): Files {
  const folder = fileURLToPath(new URL(`../../examples/towers/${name}`, import.meta.url));
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = paths.filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(files.map((path) => [path.replaceAll(sep, '/'), readFileSync(join(folder, path))]));
}

async function printReview(pull: Pull): Promise<void> {
  for (const review of pull.reviews) printText(review.body);
  for (const comment of pull.comments) printComment(comment, await pull.text(comment.path));
}

const { values: flags } = parseArgs({ options: { picture: { type: 'boolean' } } });
const { github, stop } = await startStage();
try {
  printStep('A pull request is opened on acme/towers (a stand-in for GitHub, on loopback)');
  const repository = await github.createRepository('acme/towers', filesIn('project'));
  const pull = await repository.openPull({ files: filesIn('change') });
  const first = await pull.concluded();
  await printReview(pull);
  printCheck(first);
  if (flags.picture) await drawReview(pull, fileURLToPath(new URL('../../docs/review.png', import.meta.url)));

  const suggestions = pull.comments.filter((comment) => suggestionOf(comment));
  printStep(`The author applies the ${suggestions.length} suggested changes and pushes`);
  await pull.applySuggestions(suggestions);
  printCheck(await pull.concluded());

  printStep('The author fixes the crash, by setting the gate up in Awake and using it from Start');
  const renamed = async (script: string, from: string, to: string): Promise<Files> => {
    const path = `Assets/Scripts/${script}.cs`;
    return { [path]: (await pull.text(path)).replace(`void ${from}()`, `void ${to}()`) };
  };
  await pull.push({ ...(await renamed('Gate', 'Start', 'Awake')), ...(await renamed('Enemy', 'Awake', 'Start')) });
  const second = await pull.concluded();
  printCheck(second);
  const resolved = pull.comments.filter((comment) => comment.resolvedBy);
  printText(`${resolved.length} of ${pull.comments.length} threads are resolved.`);

  if (second.conclusion !== 'success' || resolved.length < pull.comments.length) process.exitCode = 1;
} finally {
  await stop();
}
