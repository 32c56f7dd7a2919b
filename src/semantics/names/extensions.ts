import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { canCoexist } from '../declarations/branches.js';
import { enclosingType } from '../declarations/declared-symbols.js';
import { Sight } from '../projects/projects.js';
import type { MethodSymbol } from '../symbols.js';
import { scopeAt } from './namespace-scopes.js';

/** The extension methods of that name in view, in the sets that the compiler tries one after another. */
export function* extensionSets(binder: Binder, name: string, at: syntax.Node): Iterable<readonly MethodSymbol[]> {
  const declared = binder.types.extensionMethods(name).filter((method) => isUsable(binder, method, at));
  const lastResorts: MethodSymbol[] = [];

  const inNamespace = (namespace: string): MethodSymbol[] => {
    const seen: MethodSymbol[] = [];
    for (const method of declared) {
      if (method.container.namespace !== namespace) continue;
      const sight = binder.types.sightOf(method.container, at.file);
      if (sight > Sight.none) (sight === Sight.unreferenced ? lastResorts : seen).push(method);
    }
    const isReplaced = ({ container }: MethodSymbol): boolean =>
      seen.some((own) => own.container.name === container.name);
    return [...seen, ...binder.api.extensionMethods(namespace, name).filter((method) => !isReplaced(method))];
  };

  for (const { namespace, imports } of scopeAt(binder, at).chain()) {
    yield inNamespace(namespace);
    const staticMembers = imports.staticTypes.flatMap(({ resolve }) => {
      const type = resolve();
      return type.kind === 'named' ? type.symbol.membersNamed(name) : [];
    });
    const imported = [
      ...imports.namespaces.flatMap(({ fullName, directive }) =>
        canCoexist(at, directive) ? inNamespace(fullName) : [],
      ),
      ...staticMembers.filter((member): member is MethodSymbol => member.kind === 'method' && member.isExtension),
    ];
    yield [...new Set(imported)];
  }
  yield lastResorts;
}

function isUsable(binder: Binder, method: MethodSymbol, at: syntax.Node): boolean {
  if (!canCoexist(at, method.declaration)) return false;
  let outermost = enclosingType(binder, at);
  while (outermost?.container) outermost = outermost.container;
  return method.accessibility !== 'private' || outermost === method.container;
}
