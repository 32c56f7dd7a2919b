// Runs each equality and culture rule's own examples on .NET: the bad one shows the fault, and the good one does not.
import { describe, expect, test } from 'vitest';
import { loadRules } from '../../src/rules/registry.js';
import { proofs, type Proof } from './proofs.js';
import { runProgram } from './support.js';

const rules = (await loadRules()).filter(({ family }) => family === 'equality' || family === 'culture');

/** What the driver prints, or the name of the exception that ends it. */
async function outcomeOf(example: string, { driver, instrument }: Proof, culture: string | undefined): Promise<string> {
  const usings = ['System', 'System.Collections.Generic', 'System.IO']
    .map((name) => `global using ${name};\n`)
    .join('');
  const main = `static class Proof { static void Main() { ${driver} } }`;
  const { output, exception } = await runProgram(`${usings}${instrument?.(example) ?? example}\n${main}`, { culture });
  return exception ?? output;
}

test('every proof belongs to a rule, and every rule has one', () => {
  expect(Object.keys(proofs).sort()).toEqual(rules.map(({ id }) => id).sort());
});

describe.each(rules)('$id', ({ id, guidance }) => {
  test.each(proofs[id] ?? [])('$claim', async (proof) => {
    expect(await outcomeOf(guidance.bad as string, proof, proof.culture)).toBe(proof.bad);
    expect(await outcomeOf(guidance.good as string, proof, proof.culture)).toBe(proof.good);
    // The fault hides on an English machine, which is why tests miss it.
    if (proof.culture) expect(await outcomeOf(guidance.bad as string, proof, 'en-US')).toBe(proof.good);
  });
});
