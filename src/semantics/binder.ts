import type { Snapshot } from '../source/snapshot.js';
import type * as syntax from '../syntax/tree.js';
import { apiTables } from './api/index.js';
import { Evaluator } from './binding/evaluator.js';
import { remember } from './collections.js';
import { TypeTable } from './declarations/type-table.js';
import { construct } from './generics.js';
import { SourceIndex } from './index/source-index.js';
import type { NamespaceScope, TypeOrNamespace } from './names/namespace-scopes.js';
import { ProjectFiles } from './projects/project-files.js';
import { Projects } from './projects/projects.js';
import type { SourceCache } from './source-cache.js';
import type { ApiTables, CodeSymbol, NamespaceSymbol, Type, TypeSymbol } from './symbols.js';
import { KEYWORD_TYPES } from './types.js';

/** The state behind one model. The work is done by the functions in names/ and binding/, which all take it. */
export class Binder {
  readonly api: ApiTables = apiTables();
  readonly index: SourceIndex;
  readonly types = new TypeTable(this);
  readonly evaluator = new Evaluator(this);
  readonly scopes = new Map<syntax.Node, NamespaceScope>();
  readonly globalUsings = new Map<object, readonly syntax.UsingDirective[]>();
  readonly typeNodes = new Map<syntax.TypeNode, TypeOrNamespace>();
  readonly localSymbols = new Map<syntax.Node, CodeSymbol | undefined>();
  /** How many type nodes are being resolved, one for another. */
  typeDepth = 0;
  private readonly namespaces = new Map<string, NamespaceSymbol>();
  private readonly knownSymbols = new Map<string, TypeSymbol | undefined>();
  #projects: Projects | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    cache: SourceCache,
  ) {
    this.index = new SourceIndex(snapshot, cache);
  }

  get projects(): Projects {
    return (this.#projects ??= new Projects(new ProjectFiles(this.snapshot, this.index.files)));
  }

  namespace(fullName: string): NamespaceSymbol {
    return remember(this.namespaces, fullName, () => ({ kind: 'namespace', fullName }));
  }

  /** A type from the API tables that the language itself relies on. */
  known(fullName: string, ...args: Type[]): Type {
    const symbol = remember(this.knownSymbols, args.length === 0 ? fullName : `${fullName}\`${args.length}`, () => {
      const dot = fullName.lastIndexOf('.');
      return this.api.findType(fullName.slice(0, dot), fullName.slice(dot + 1), args.length);
    });
    return symbol ? construct(symbol, args) : { kind: 'unknown', name: fullName };
  }

  builtIn(keyword: string): Type {
    return this.known(KEYWORD_TYPES.get(keyword) ?? keyword);
  }

  nullable(type: Type): Type {
    return this.known('System.Nullable', type);
  }
}
