import { expect, it } from 'vitest';
import { parseCommand } from '../../src/github/marks/command.js';
import { emptyLedger, readLedger, writeLedger } from '../../src/github/marks/ledger.js';

const ignoring = (reason: string, ...ids: string[]) => ({ kind: 'ignore', ids, reason });
const mistyped = { kind: 'mistyped' };

it.each([
  ['/ghostref ignore pooled\nand more', ignoring('pooled')],
  ['> the comment\r\n\r\n/ghostref ignore', ignoring('')],
  ['/ghostref ignore 12345678 is the ticket', ignoring('12345678 is the ticket')],
  ['/ghostref ignore `gr-0a1b2c3d`, GR-FFFFFFFF: pooled', ignoring('pooled', 'gr-0a1b2c3d', 'gr-ffffffff')],
  ['Should I write\n/ghostref ignore pooled', mistyped],
  ['/ghostref ignored this', mistyped],
  ['/ghostref', mistyped],
  ['/ghostrf ignore pooled', mistyped],
  ['/ghostref-ignore pooled', mistyped],
  ['@ghostref ignore pooled', mistyped],
  ['> /ghostref ignore pooled\nWhy?', undefined],
  ['Like this:\n```\n/ghostref ignore pooled\n```', undefined],
  ['ghostref is right here', undefined],
  ['/ghostref/docs/cli.md says so', undefined],
  ['// ghostref-ignore culture-parse would do', undefined],
  ['<!-- ghostref:v1 answer 00 -->\n/ghostref ignore', undefined],
])('reads %j as %j', (body, command) => expect(parseCommand(body)).toEqual(command));

it('a ledger that was edited reads as none', () => {
  const written = writeLedger(emptyLedger, 1000);
  expect(readLedger(written)).toEqual(emptyLedger);
  expect(readLedger(written.replace(/\S{6} -->/, ' -->'))).toBeUndefined();
});
