import type { Callable } from '../analysis/inspector-calls/index.js';
import { code } from '../diagnostics/quote.js';
import type { ProposedFix } from '../diagnostics/report.js';
import { baseChain, displayType, keywordOf } from '../semantics/types.js';
import { textOf } from '../syntax/expressions.js';
import { ancestor } from '../syntax/walk.js';
import { addMember } from './edits.js';

/** Adds a method with the signature that assets still call, which passes the call on to the one that replaced it. */
export function keepOldSignature(old: Callable, successor: Callable): ProposedFix | undefined {
  const { declaration } = successor;
  if (old.kind !== 'method' || successor.kind !== 'method' || declaration?.kind !== 'method') return undefined;
  if (successor.typeParameters.length > 0 || keywordOf(successor.type) !== 'void') return undefined;
  const kept = successor.parameters.slice(0, old.parameters.length);
  const added = successor.parameters.slice(old.parameters.length);
  const keepsOld = old.parameters.every(
    ({ type }, index) => kept[index] && !kept[index].modifier && displayType(type) === displayType(kept[index].type),
  );
  const defaults = added.map((parameter) => parameter.declaration?.defaultValue);
  const isOverload = old.name === successor.name;
  const isTaken = baseChain(successor.container).some((type) =>
    type.membersNamed(old.name).some((member) => member !== successor),
  );
  if (!keepsOld || isTaken || defaults.includes(undefined) || (isOverload && added.length === 0)) return undefined;

  const parameters = kept.map((parameter) => `${textOf(parameter.declaration!.type!)} ${parameter.name}`);
  // Without the added arguments, an overload would call itself.
  const args = [...kept.map(({ name }) => name), ...(isOverload ? defaults.map((value) => textOf(value!)) : [])];
  const text = `public void ${old.name}(${parameters.join(', ')}) => ${successor.name}(${args.join(', ')});`;
  const edit = addMember(ancestor(declaration, 'type')!, text, declaration);
  return edit && { safety: 'review', description: `Keep ${code(old.name)} for the assets that call it`, edits: [edit] };
}
