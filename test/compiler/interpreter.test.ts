// The dry run's interpreter must give the value or the exception that .NET gives, or say that it does not know.
import { expect, test } from 'vitest';
import { runFunction } from '../../src/analysis/dry-run/language/calls.js';
import { Machine } from '../../src/analysis/dry-run/language/machine.js';
import { textOfValue } from '../../src/analysis/dry-run/language/operators.js';
import { runMessage } from '../../src/analysis/dry-run/language/skipping.js';
import { Collection, type Value } from '../../src/analysis/dry-run/language/values.js';
import { callClassLibrary } from '../../src/analysis/dry-run/library/index.js';
import { createModel } from '../../src/semantics/create-model.js';
import type { Model } from '../../src/semantics/model.js';
import type { MethodSymbol } from '../../src/semantics/symbols.js';
import { displayType } from '../../src/semantics/types.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { initParser } from '../../src/syntax/parse.js';
import { declarations, features } from './interpreter/features.js';
import { generateProgram } from './interpreter/generate.js';
import { runProgram } from './support.js';

await initParser();

const usings = ['', '.Collections', '.Collections.Generic', '.Linq', '.Threading.Tasks']
  .map((name) => `using System${name};\n`)
  .join('');

/** The text of each result, or one `throws Name`. Undefined stands for unknown. */
type Outcome = (string | undefined)[];

function interpret(model: Model, name: string): { outcome: Outcome; hasSkipped: boolean } {
  const m = new Machine(model, { call: callClassLibrary });
  const run = model.findType(name)!.membersNamed('Run')[0] as MethodSymbol;
  let outcome: Outcome = [undefined];
  runMessage(m, () => {
    const results = runFunction(m, run, { self: undefined, args: [] });
    const texts =
      results instanceof Collection ? results.items.map((item: Value) => textOfValue(m, item)) : [undefined];
    outcome = texts.map((text) => (typeof text === 'string' ? text : undefined));
  });
  const [thrown] = m.uncaught;
  const hasSkipped = m.opaqueCalls > 0;
  return { outcome: thrown ? [`throws ${displayType(thrown.exception.type)}`] : outcome, hasSkipped };
}

/** Compiles all the classes at once, and runs each one's `Run` both ways. */
async function runBothWays(classes: ReadonlyMap<string, string>, shared = '') {
  const calls = [...classes.keys()].map((name) => `Show(${name}.Run);`).join('\n');
  const main = `static class Program {
    static void Show(Func<object[]> run) {
      try { Console.WriteLine(string.Join("|", run().Select(each => "" + each))); }
      catch (Exception e) { Console.WriteLine("throws " + e.GetType().Name); }
    }
    static void Main() { ${calls} } }`;
  const { output } = await runProgram([usings, shared, ...classes.values(), main].join('\n'));
  const files = Object.fromEntries(
    [...classes, ['Shared', shared]].map(([name, code]) => [`${name}.cs`, usings + code]),
  );
  const model = createModel(memorySnapshot(files));
  const lines = output.split('\n');
  return [...classes.keys()].map((name, index) => ({
    name,
    real: lines[index]!.split('|'),
    ...interpret(model, name),
  }));
}

test('gives the result of .NET for each feature that it models', async () => {
  const cases = Object.entries(features);
  const classes = cases.map(([, [statements, results]], index): [string, string] => [
    `Case${index}`,
    `static class Case${index} { public static object[] Run() { ${statements} return new object[] { ${results} }; } }`,
  ]);
  const runs = await runBothWays(new Map(classes), declarations);
  const byName = (side: 'real' | 'outcome') =>
    Object.fromEntries(runs.map((run, index) => [cases[index]![0], run[side].map((each) => each ?? '?').join('|')]));
  expect(byName('outcome')).toEqual(byName('real'));
});

test.each([
  { programs: 200, hasUnknowns: false, maxUnknownShare: 0.02 },
  { programs: 150, hasUnknowns: true, maxUnknownShare: 0.5 },
])('agrees with .NET on $programs generated programs (unknown conditions: $hasUnknowns)', async (batch) => {
  const names = Array.from({ length: batch.programs }, (_, seed) => `Seed${seed}`);
  const sources = new Map(names.map((name, seed) => [name, generateProgram(name, seed + 1, batch.hasUnknowns)]));
  const runs = await runBothWays(sources);
  let [results, unknown] = [0, 0];
  for (const { name, real, outcome, hasSkipped } of runs) {
    // Code that was skipped, or that works on unknown values, may throw unseen.
    const mayHaveMissedIt = hasSkipped && real[0]!.startsWith('throws') && outcome[0] !== real[0];
    const answers = real.map((_, index) => (mayHaveMissedIt ? undefined : outcome[index]));
    expect(
      answers.map((answer, index) => answer ?? real[index]),
      sources.get(name),
    ).toEqual(real);
    results += real.length;
    unknown += answers.filter((answer) => answer === undefined).length;
  }
  const throwing = runs.filter(({ real }) => real[0]!.startsWith('throws')).length;
  console.log(`${runs.length} programs, of which ${throwing} throw: ${unknown} of ${results} results are unknown.`);
  expect(throwing).toBeGreaterThan(batch.programs / 10);
  expect(unknown / results).toBeLessThan(batch.maxUnknownShare);
});
