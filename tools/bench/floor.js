// The floor: reads a folder's C# and parses it with tree-sitter on one thread, and does nothing else.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Language, Parser } from 'web-tree-sitter';

const folder = process.argv[2];
const paths = JSON.parse(readFileSync(0, 'utf8'));
await Parser.init();
const grammar = createRequire(import.meta.url).resolve('tree-sitter-c-sharp/tree-sitter-c_sharp.wasm');
const parser = new Parser().setLanguage(await Language.load(grammar));
for (const path of paths) parser.parse(readFileSync(join(folder, path), 'utf8')).delete();
