// Runs tree-sitter and copies its tree out of WebAssembly memory, so that the tree can be freed at once.
import { createRequire } from 'node:module';
import { Language, Parser } from 'web-tree-sitter';
import { BareCursor, runtime, type Cursor } from './cursor.js';
import { LimitError, maxParseSeconds } from './limits.js';
import { damagedFlag, RawNode, slotsPerNode, type FlatTree, type NodeTypes } from './raw-tree.js';

interface Grammar {
  readonly parser: Parser;
  readonly types: NodeTypes;
  readonly treatments: readonly Treatment[];
}

/** Each question to the cursor is a call into WebAssembly, so a node is asked only what lowering needs. */
type Treatment = 'drop' | 'token' | 'leaf' | 'branch';

const dropped = new Set(['comment', 'interpolation_start', 'interpolation_brace', 'string_content', 'escape_sequence']);
const leaves = /^(identifier|modifier|implicit_parameter|predefined_type|implicit_type|discard|\w+_literal)$/;

let loading: Promise<void> | undefined;
let grammar: Grammar | undefined;

/** Must have resolved before anything is parsed. */
export function initParser(): Promise<void> {
  return (loading ??= load());
}

async function load(): Promise<void> {
  await Parser.init(runtime as object);
  const path = createRequire(import.meta.url).resolve('tree-sitter-c-sharp/tree-sitter-c_sharp.wasm');
  const language = await Language.load(path);
  const names = Array.from({ length: language.nodeTypeCount }, (_, id) => language.nodeTypeForId(id) ?? '');
  const isNamed = names.map((name, id) => language.nodeTypeIsNamed(id) || name === 'this' || name === 'base');
  const treatments = names.map((name, id): Treatment => {
    if (dropped.has(name)) return 'drop';
    if (!language.nodeTypeIsNamed(id)) return 'token';
    return leaves.test(name) ? 'leaf' : 'branch';
  });
  grammar = { parser: new Parser().setLanguage(language), types: { names, isNamed }, treatments };
}

function loaded(): Grammar {
  if (!grammar) throw new Error('initParser() must be awaited before a file is parsed');
  return grammar;
}

export function runGrammar(text: string): FlatTree {
  const { parser } = loaded();
  const deadline = performance.now() + maxParseSeconds * 1000;
  const tree = parser.parse(text, null, { progressCallback: () => performance.now() > deadline });
  if (!tree) {
    parser.reset();
    throw new LimitError(`it could not be parsed within ${maxParseSeconds} seconds`);
  }
  const damaged = tree.rootNode.hasError ? tree.walk() : undefined;
  const cursor = damaged ?? new BareCursor(tree);
  try {
    return flatten(cursor, damaged && (() => damaged.currentNode.hasError));
  } finally {
    cursor.delete();
    tree.delete();
  }
}

/** `offset` is where the parsed text starts in its file. */
export function rootOf(tree: FlatTree, offset = 0): RawNode {
  return new RawNode({ slots: tree, types: loaded().types, offset }, 0);
}

function flatten(cursor: Cursor, isAtDamage: (() => boolean) | undefined): FlatTree {
  const { types, treatments } = loaded();
  const slots: number[] = [];
  const open: number[] = [];
  for (;;) {
    const id = cursor.nodeTypeId;
    const treatment = treatments[id] ?? 'branch';
    if (treatment !== 'drop') {
      const index = slots.length;
      const start = cursor.startIndex;
      const end = treatment === 'token' ? start + types.names[id]!.length : cursor.endIndex;
      const mayBeDamaged = isAtDamage && (open.length === 0 || slots[open.at(-1)!]! >= damagedFlag);
      const flag = mayBeDamaged && isAtDamage() ? damagedFlag : 0;
      slots.push(id | flag, start, end, index + slotsPerNode);
      if (treatment === 'branch' && cursor.gotoFirstChild()) {
        open.push(index);
        continue;
      }
    }
    while (!cursor.gotoNextSibling()) {
      const parent = open.pop();
      if (parent === undefined) return new Int32Array(slots);
      slots[parent + 3] = slots.length;
      cursor.gotoParent();
    }
  }
}
