// Reads the tables' spelling of types, which docs/api-tables.md describes.
import type { Type, TypeParameter, TypeSymbol } from '../symbols.js';

/** Finds a type of any table. A nested type's key is `Outer+Inner`. */
export type FindByKey = (namespace: string, key: string) => TypeSymbol | undefined;

/** What the names in a row refer to. */
export interface TypeScope {
  readonly find: FindByKey;
  readonly owner: TypeSymbol;
  readonly methodTypeParameters?: readonly TypeParameter[];
}

const keywordTypes = new Map([
  ['bool', 'Boolean'],
  ['byte', 'Byte'],
  ['char', 'Char'],
  ['decimal', 'Decimal'],
  ['double', 'Double'],
  ['float', 'Single'],
  ['int', 'Int32'],
  ['long', 'Int64'],
  ['object', 'Object'],
  ['sbyte', 'SByte'],
  ['short', 'Int16'],
  ['string', 'String'],
  ['uint', 'UInt32'],
  ['ulong', 'UInt64'],
  ['ushort', 'UInt16'],
  ['void', 'Void'],
]);

export function readType(text: string, scope: TypeScope): Type {
  return new TypeReader(text, scope).type();
}

class TypeReader {
  private readonly tokens: string[];
  private next = 0;

  constructor(
    text: string,
    private readonly scope: TypeScope,
  ) {
    this.tokens = text.match(/\[,*\]|[<>(),:*]|[^<>(),:*[]+/g) ?? [];
  }

  type(): Type {
    let type = this.skip('(') ? this.tuple() : this.named(this.take());
    for (;;) {
      if (this.skip('*')) type = { kind: 'pointer', element: type };
      else if (this.tokens[this.next]?.startsWith('['))
        type = { kind: 'array', element: type, rank: this.take().length - 1 };
      else return type;
    }
  }

  private tuple(): Type {
    const elements: Type[] = [];
    const names: (string | undefined)[] = [];
    do {
      elements.push(this.type());
      names.push(this.skip(':') ? this.take() : undefined);
    } while (this.take() === ',');
    return { kind: 'tuple', elements, names };
  }

  private named(name: string): Type {
    const { find, owner, methodTypeParameters = [] } = this.scope;
    if (name === '?') return { kind: 'unknown' };
    if (name.startsWith('?')) return { kind: 'unknown', name: name.slice(1) };
    if (name.startsWith('!!')) return methodTypeParameters[Number(name.slice(2))]!;
    if (name.startsWith('!')) return owner.typeParameters[Number(name.slice(1))]!;

    const args = this.skip('<') ? this.typeArguments() : [];
    const builtIn = keywordTypes.get(name);
    const dot = name.lastIndexOf('.');
    const key = name.slice(dot + 1);
    const symbol = builtIn ? find('System', builtIn) : find(dot < 0 ? owner.namespace : name.slice(0, dot), key);
    return symbol ? { kind: 'named', symbol, args } : { kind: 'unknown', name: simpleNameOf(key) };
  }

  private typeArguments(): Type[] {
    const args: Type[] = [];
    do args.push(this.type());
    while (this.take() === ',');
    return args;
  }

  private take(): string {
    return this.tokens[this.next++] ?? '?';
  }

  private skip(token: string): boolean {
    const isNext = this.tokens[this.next] === token;
    if (isNext) this.next++;
    return isNext;
  }
}

/** `Enumerator` for ``List`1+Enumerator``. */
export function simpleNameOf(key: string): string {
  return key.slice(key.lastIndexOf('+') + 1).replace(/`\d+$/, '');
}
