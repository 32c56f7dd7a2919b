// A `void` method that becomes an iterator still compiles at every call, and no longer runs there.
import type { ChangeContext } from '../../diagnostics/context.js';
import type { MethodSymbol } from '../../semantics/symbols.js';
import { isNamed } from '../../semantics/types.js';
import { descendants } from '../../syntax/walk.js';

/** The methods of edited scripts that returned nothing, and may now be iterators. */
export function newIteratorsIn({ base, model, changes }: ChangeContext): MethodSymbol[] {
  return changes.flatMap(({ basePath, headPath }) => {
    if (!basePath?.endsWith('.cs') || !headPath?.endsWith('.cs')) return [];
    const text = model.textOf(headPath);
    if (!text.includes('yield')) return [];
    const wasVoid = new Set(Array.from(base.textOf(basePath).matchAll(/\bvoid\s+(\w+)/g), ([, name]) => name));
    const names = Array.from(
      text.matchAll(/\bIEnumera(?:tor|ble)(?:<[^(\n]{1,80}>)?\s+(\w+)/g),
      ([, name]) => name!,
    ).filter((name) => wasVoid.has(name));
    const root = names.length > 0 ? model.file(headPath)?.root : undefined;
    return (root ? descendants(root, 'method') : []).flatMap((node) => {
      const method = names.includes(node.name) ? model.declaredSymbol(node) : undefined;
      if (method?.kind !== 'method') return [];
      const old =
        base.findType(method.container.fullName, method.container.typeParameters.length)?.membersNamed(method.name) ??
        [];
      const alike = old.filter((one) => one.kind === 'method' && one.parameters.length === method.parameters.length);
      return alike.length > 0 && alike.every(({ type }) => isNamed(type, 'System.Void')) ? method : [];
    });
  });
}
