import type * as syntax from '../syntax/tree.js';
import { apiTables } from './api/index.js';
import { Evaluator } from './binding/evaluator.js';
import { remember } from './collections.js';
import { TypeTable } from './declarations/type-table.js';
import type { LibraryTypes } from './evidence/library-types.js';
import { UnresolvedType } from './evidence/unresolved-type.js';
import { construct } from './generics.js';
import type { SourceIndex } from './index/source-index.js';
import type { NamespaceScope, TypeOrNamespace } from './names/namespace-scopes.js';
import type { Projects } from './projects/projects.js';
import type { ApiTables, CodeSymbol, NamespaceSymbol, Type, TypeSymbol } from './symbols.js';
import { KEYWORD_TYPES } from './types.js';

/** The state behind one model. The work is done by the functions in names/ and binding/, which all take it. */
export class Binder {
  readonly api: ApiTables = apiTables();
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
  private readonly builtIns = new Map<string, Type>();

  /** Without `libraries`, nothing is known of a type that is not resolved. */
  constructor(
    readonly index: SourceIndex,
    private readonly libraries?: LibraryTypes,
  ) {}

  get projects(): Projects {
    return this.index.projects;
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
    return (
      this.builtIns.get(keyword) ??
      remember(this.builtIns, keyword, () => this.known(KEYWORD_TYPES.get(keyword) ?? keyword))
    );
  }

  nullable(type: Type): Type {
    return this.known('System.Nullable', type);
  }

  unresolved(name: string): Type {
    return new UnresolvedType(name, () => this.knownIfNamed(this.libraries?.baseOfUnresolved(name)));
  }

  /** The class that derives from it can prove more than its name does. */
  unresolvedBase(derived: TypeSymbol, name: string | undefined): Type {
    return new UnresolvedType(name, () => this.knownIfNamed(this.libraries?.baseOfClass(derived, name)));
  }

  private knownIfNamed(fullName: string | undefined): Type | undefined {
    return fullName === undefined ? undefined : this.known(fullName);
  }
}
