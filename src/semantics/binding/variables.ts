// The types of locals, however they are declared.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { UNKNOWN } from '../generics.js';
import { isVar, resolveType } from '../names/type-nodes.js';
import type { Type } from '../symbols.js';
import type { Question } from './evaluator.js';
import { inferredDelegateType } from './lambdas.js';
import { naturalTypeOf, typeOf } from './meanings.js';
import { matchedType } from './patterns.js';
import { deconstructedType, enumeratedType } from './protocols.js';
import { typeOfRangeVariable } from './queries.js';
import { targetTypeOf } from './target-types.js';

const DESIGNATED_TYPE: Question<syntax.Designation, Type> = { compute, cyclic: UNKNOWN };

export function typeOfLocal(binder: Binder, designation: syntax.Designation): Type {
  return binder.evaluator.ask(DESIGNATED_TYPE, designation);
}

function compute(binder: Binder, designation: syntax.Designation): Type {
  const type = declaredType(binder, designation);
  return type.kind === 'null' ? UNKNOWN : type;
}

function declaredType(binder: Binder, designation: syntax.Designation): Type {
  const owner = designation.parent;
  switch (owner?.kind) {
    case 'localDeclaration': {
      if (!isVar(owner.type)) return resolveType(binder, owner.type);
      const initializer = designation.kind === 'variable' ? designation.initializer : undefined;
      if (initializer?.kind === 'lambda') return inferredDelegateType(binder, initializer);
      return (initializer && naturalTypeOf(binder, initializer)) ?? UNKNOWN;
    }
    case 'declaration':
      return typeOf(binder, owner);
    case 'tupleDesignation': {
      const { elements } = owner;
      return deconstructedType(
        binder,
        typeOfLocal(binder, owner),
        elements.indexOf(designation),
        elements.length,
        owner,
      );
    }
    case 'typePattern':
    case 'listPattern':
      return matchedType(binder, owner);
    case 'catch':
      return owner.type ? resolveType(binder, owner.type) : UNKNOWN;
    case 'queryClause':
      return typeOfRangeVariable(binder, owner);
    default:
      return UNKNOWN;
  }
}

/** The type of what is stored into a `var x`, or into a tuple that holds such declarations. */
export function incomingType(binder: Binder, target: syntax.Expression): Type {
  const { parent } = target;
  if (parent?.kind === 'foreach')
    return enumeratedType(binder, typeOf(binder, parent.collection), parent, parent.isAwait);
  if (parent?.kind === 'assignment') return naturalTypeOf(binder, parent.right) ?? UNKNOWN;
  if (parent?.kind !== 'argument') return UNKNOWN;
  const tuple = parent.parent;
  if (tuple?.kind !== 'tuple') return targetTypeOf(binder, target);
  return deconstructedType(
    binder,
    incomingType(binder, tuple),
    tuple.elements.indexOf(parent),
    tuple.elements.length,
    tuple,
  );
}

/** What `var` stands for. */
export function typeOfVar(binder: Binder, { parent }: syntax.TypeNode): Type {
  if (parent?.kind === 'declaration') return typeOf(binder, parent);
  if (parent?.kind === 'typePattern') return matchedType(binder, parent);
  const variable = parent?.kind === 'localDeclaration' ? parent.variables[0] : undefined;
  return variable ? typeOfLocal(binder, variable) : UNKNOWN;
}
