import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { decode, spliceBytes } from '../../src/syntax/decode.js';

describe.each([
  ['utf-8', 'größe 😀', false],
  ['utf-8', 'größe', true],
  ['utf-16le', 'größe 😀', true],
  ['utf-16be', 'größe', true],
  ['utf-16le', 'größe', false],
  ['windows-1252', 'café déjà “vu” größe', false],
  ['shift_jis', 'スコアの表', false],
  ['gbk', '玩家分数', false],
])('%s with %s (byte-order mark: %s)', (encoding, words, addBOM) => {
  const text = `// ${words}\r\nstring s = "${words}"; old();\r\nlast();`;
  const bytes = iconv.encode(text, encoding, { addBOM });

  test('decodes', () => {
    expect(decode(bytes)).toMatchObject({ text, encoding });
  });

  test('is edited in its own encoding and line ends', () => {
    const start = text.indexOf('old');
    const edited = spliceBytes(bytes, [{ start, end: start + 3, text: `/* ${words} */\nfresh` }]);
    expect(edited).toEqual(iconv.encode(text.replace('old', `/* ${words} */\r\nfresh`), encoding, { addBOM }));
  });
});

test('keeps a stray byte in UTF-8, and each line its own end', () => {
  const file = (last) => Buffer.concat([Buffer.from('\uFEFFé'), Buffer.of(0xe9), Buffer.from(` a\r\n${last}\rc\n`)]);
  const start = decode(file('b')).text.indexOf('b');
  expect(spliceBytes(file('b'), [{ start, end: start + 1, text: 'x\ny' }])).toEqual(file('x\ry'));
});

test('refuses edits that overlap or cannot be encoded', () => {
  const bytes = iconv.encode('café = 1;', 'windows-1252');
  expect(() => spliceBytes(bytes, [{ start: 0, end: 1, text: '表' }])).toThrow(
    'cannot be written back as windows-1252',
  );
  const overlapping = [0, 1].map((start) => ({ start, end: start + 2, text: '' }));
  expect(() => spliceBytes(bytes, overlapping)).toThrow('overlap');
});
