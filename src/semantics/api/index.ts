// The tables in data/, which tools/api-tables writes. A namespace's files are read when it is first asked about.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode } from '../../syntax/decode.js';
import type { ApiTables, MethodSymbol, TypeSymbol } from '../symbols.js';
import { keyOf, TableFile, wordsOf, type Block } from './table-file.js';
import { TableType } from './table-type.js';

const extensionsKey = '(extensions)';
/** Misses are names from the code under review, so a long-running process must not keep them all. */
const mostMisses = 20_000;

interface Namespace {
  readonly files: readonly TableFile[];
  readonly extensions: readonly Block[];
  readonly types: Map<string, TypeSymbol>;
  readonly misses: Set<string>;
}

class FolderTables implements ApiTables {
  private readonly tablesByNamespace = new Map<string, readonly string[]>();
  private readonly loaded = new Map<string, Namespace>();

  constructor(private readonly folder: string) {
    for (const row of this.read('index.txt').trimEnd().split('\n')) {
      const [name = '', tables] = row.split('\t');
      this.tablesByNamespace.set(name, wordsOf(tables));
      for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
        const outer = name.slice(0, dot);
        if (!this.tablesByNamespace.has(outer)) this.tablesByNamespace.set(outer, []);
      }
    }
  }

  findType(namespace: string, name: string, arity: number): TypeSymbol | undefined {
    return this.findByKey(namespace, keyOf(name, arity));
  }

  hasNamespace(namespace: string): boolean {
    return this.tablesByNamespace.has(namespace);
  }

  extensionMethods(namespace: string, name: string): readonly MethodSymbol[] {
    const rows = this.load(namespace)?.extensions.flatMap((block) => block.rowsNamed(name)) ?? [];
    const owners = new Set(rows.flatMap(([, keys]) => wordsOf(keys)));
    return [...owners]
      .flatMap((key) => this.findByKey(namespace, key)?.membersNamed(name) ?? [])
      .filter((member): member is MethodSymbol => member.kind === 'method' && member.isExtension);
  }

  private readonly findByKey = (name: string, key: string): TypeSymbol | undefined => {
    const namespace = this.load(name);
    if (!namespace || namespace.misses.has(key)) return undefined;
    const known = namespace.types.get(key);
    if (known) return known;

    for (const file of namespace.files) {
      const block = file.find(key);
      if (!block) continue;
      const type = new TableType(name, block, this.findByKey);
      namespace.types.set(key, type);
      return type;
    }
    if (namespace.misses.size >= mostMisses) namespace.misses.clear();
    namespace.misses.add(key);
    return undefined;
  };

  private load(name: string): Namespace | undefined {
    const known = this.loaded.get(name);
    if (known) return known;
    const files = this.tablesByNamespace
      .get(name)
      ?.map((table) => new TableFile(this.read(join(table, `${name}.txt`))));
    if (!files) return undefined;

    const extensions = files.flatMap((file) => file.find(extensionsKey) ?? []);
    const namespace: Namespace = { files, extensions, types: new Map(), misses: new Set() };
    this.loaded.set(name, namespace);
    return namespace;
  }

  private read(path: string): string {
    return decode(readFileSync(join(this.folder, path))).text;
  }
}

/** The tables in any folder that the generator wrote. */
export function loadTables(folder: string): ApiTables {
  return new FolderTables(folder);
}

let shipped: ApiTables | undefined;

/** The tables that come with ghostref. */
export function apiTables(): ApiTables {
  return (shipped ??= loadTables(fileURLToPath(new URL('../../../data', import.meta.url))));
}
