// Which of the project's methods Unity calls as messages.
import { bodiesOf, reachedFrom } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MethodSymbol, Type, TypeSymbol } from '../../semantics/symbols.js';
import { derivesFrom, findMembers } from '../../semantics/types.js';
import type { FunctionNode, MethodDeclaration, Node } from '../../syntax/tree.js';
import { enclosingFunction } from '../../syntax/walk.js';
import { messagesNamed, type Message } from './messages.js';

/** The message that the method receives, when its name, its class and its parameters all fit. */
export function messageOf(model: Model, method: MethodDeclaration | MethodSymbol): Message | undefined {
  const candidates = messagesNamed(method.name).filter(({ name }) => name === method.name);
  if (candidates.length === 0) return undefined;
  const symbol = 'container' in method ? method : model.declaredSymbol(method);
  if (symbol?.form !== 'method' || symbol.isStatic || symbol.typeParameters.length > 0) return undefined;

  const written = symbol.parameters.map(({ type }) => fullNameOf(type)).join();
  return candidates.find(
    ({ host, parameters }) =>
      (symbol.parameters.length === 0 || written === parameters.join()) && derivesFrom(symbol.container, host),
  );
}

function fullNameOf(type: Type): string {
  if (type.kind === 'array') return `${fullNameOf(type.element)}[]`;
  return type.kind === 'named' ? type.symbol.fullName : '?';
}

/** The message whose own code holds the node. A lambda inside it runs at another time, and does not count. */
export function messageAround(model: Model, node: Node): Message | undefined {
  const owner = enclosingFunction(node);
  return owner?.kind === 'method' ? messageOf(model, owner) : undefined;
}

/** The method that Unity calls for this message on an instance of the type: its own, or the nearest inherited. */
export function findMessage(model: Model, type: TypeSymbol, name: string): MethodSymbol | undefined {
  return findMembers(type, name).find(
    (member): member is MethodSymbol => member.kind === 'method' && messageOf(model, member) !== undefined,
  );
}

/** The bodies that these messages run on an instance of the type, with those that they call on `this`. */
export function codeOfMessages(model: Model, type: TypeSymbol, ...names: string[]): FunctionNode[] {
  return names
    .flatMap((name) => bodiesOf(findMessage(model, type, name)))
    .flatMap((start) => reachedFrom(model, start, { follow: ({ onThis }) => onThis }))
    .map(({ body }) => body);
}

/** What runs when an instance of the type is destroyed. */
export const teardownCodeOf = memoized((model, type: TypeSymbol): readonly FunctionNode[] =>
  codeOfMessages(model, type, 'OnDisable', 'OnDestroy'),
);
