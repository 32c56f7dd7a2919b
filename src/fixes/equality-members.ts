// Writes the `Equals` and `GetHashCode` overrides that a type lacks.
import {
  type ComparedMember,
  FIRST,
  partOf,
  type Profile,
  requiredMembers,
  runAll,
  SECOND,
  type WrittenMethod,
} from '../analysis/equality/index.js';
import type { ProposedFix } from '../diagnostics/report.js';
import { selfType } from '../semantics/generics.js';
import type { Model } from '../semantics/model.js';
import { projectProperty } from '../semantics/projects/build-properties.js';
import type { TypeSymbol } from '../semantics/symbols.js';
import { displayType, isReferenceType, isValueType } from '../semantics/types.js';
import type { Node } from '../syntax/tree.js';
import { addMember } from './edits.js';

/** Adds `GetHashCode`, over the members that `comparison` needs to be equal. */
export function hashFix(model: Model, profile: Profile, comparison: WrittenMethod): ProposedFix | undefined {
  return overridesFix(model, profile, comparison, [], 'Hash the members that are compared');
}

/** Adds an `Equals(object)` that defers to `comparison`, and a hash to match if the type has none. */
export function equalsFix(model: Model, profile: Profile, comparison: WrittenMethod): ProposedFix | undefined {
  const { declaration } = comparison;
  const { type, inheritedEquals } = profile;
  const hasLookalike = type
    .membersNamed('Equals')
    .some(
      (member) =>
        member.kind === 'method' &&
        member.parameters.length === 1 &&
        displayType(member.parameters[0]!.type) === 'object',
    );
  if (hasLookalike || inheritedEquals?.modifiers.includes('sealed') || declaration.explicitInterface) return undefined;

  const name = ownNameOf(type);
  const hasPatterns = model.assemblyOf(declaration.file.path).languageVersion >= 7;
  const other = hasPatterns ? 'other' : `(${name})obj`;
  const test = comparison.isStatic ? `this == ${other}` : `Equals(${other})`;
  const parameter = usesNullableReferences(model, declaration) ? 'object? obj' : 'object obj';
  const equals = method(
    model,
    declaration,
    `bool Equals(${parameter})`,
    `obj is ${name}${hasPatterns ? ' other' : ''} && ${test}`,
  );
  return overridesFix(
    model,
    profile,
    comparison,
    [equals],
    profile.hash ? 'Override Equals' : 'Override Equals and GetHashCode',
  );
}

function overridesFix(
  model: Model,
  profile: Profile,
  comparison: WrittenMethod,
  others: string[],
  description: string,
): ProposedFix | undefined {
  const { type, hash, inheritedHash } = profile;
  const { declaration } = comparison;
  const compared = requiredMembers(runAll(model, type, comparison, comparison.isStatic ? [FIRST, SECOND] : [SECOND]));
  const members = compared.filter(({ spelling }) => isVisibleIn(model, type, declaration, spelling));
  const added = [...others];
  if (!hash) {
    if (
      members.length === 0 ||
      inheritedHash?.modifiers.includes('sealed') ||
      type.membersNamed('GetHashCode').some((member) => member.declaration)
    )
      return undefined;
    added.push(method(model, declaration, 'int GetHashCode()', hashOf(model, declaration, members)));
  }
  const after = comparison.isStatic
    ? profile.operators.findLast((each) => partOf(each) === partOf(comparison))!
    : comparison;
  const edit = addMember(partOf(comparison), added.join('\n\n'), after.declaration);
  // An object that changes while it is in a set was found by its identity until now.
  const isSafe = others.length === 0 && (type.keyword === 'struct' || members.every(({ isSettable }) => !isSettable));
  return edit && { safety: isSafe ? 'safe' : 'review', description, edits: [edit] };
}

/** A base's `Equals` can compare members that are private to it. */
function isVisibleIn(model: Model, type: TypeSymbol, at: Node, spelling: string): boolean {
  const symbol = model.lookup(spelling.split('.')[0]!, at.parent!);
  if (symbol?.kind !== 'field' && symbol?.kind !== 'property') return type.membersNamed(spelling).length > 0;
  return symbol.container === type || symbol.accessibility !== 'private';
}

/** `HashCode.Combine` is missing from .NET Framework and .NET Standard 2.0. A tuple does the same job. */
function hashOf(model: Model, at: Node, members: readonly ComparedMember[]): string {
  const { languageVersion } = model.assemblyOf(at.file.path);
  const [{ spelling, type }] = members as [ComparedMember];
  if (members.length === 1 && isValueType(type)) return `${spelling}.GetHashCode()`;
  if (members.length === 1 && isReferenceType(type) && languageVersion >= 6) return `${spelling}?.GetHashCode() ?? 0`;
  const spellings = members.map((member) => member.spelling);
  if (members.length > 1 && languageVersion >= 7) return `(${spellings.join(', ')}).GetHashCode()`;
  const properties = spellings.map((each) => (each.includes('.') ? `${each.replaceAll('.', '')} = ${each}` : each));
  return `new { ${properties.join(', ')} }.GetHashCode()`;
}

function method(model: Model, at: Node, signature: string, result: string): string {
  const head = `public override ${signature}`;
  return model.assemblyOf(at.file.path).languageVersion >= 6
    ? `${head} => ${result};`
    : `${head}\n{\n    return ${result};\n}`;
}

/** `Pair<T>`, as the type's own code writes it. */
export function ownNameOf(type: TypeSymbol): string {
  return displayType(selfType(type)).replace(/^.*\.(?=[^.]*$)/, '');
}

function usesNullableReferences(model: Model, { file, start }: Node): boolean {
  const directives = file.directives
    .filter((span) => span.start < start)
    .map((span) => file.text.slice(span.start, span.end));
  const local = directives.findLast((line) => /^\s*#\s*nullable\b/.test(line));
  if (local && !local.includes('restore')) return local.includes('enable');
  return ['enable', 'annotations'].includes(projectProperty(model, file.path, 'Nullable') ?? '');
}
