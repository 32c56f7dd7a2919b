// Suppressions written as `[SuppressMessage]`.
import { perModel } from '../../semantics/model.js';
import { linesOf } from '../../syntax/lines.js';
import type { Argument, Attribute, SourceFile } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import type { Suppression } from './suppression.js';

/** An `[assembly: SuppressMessage]`, as Visual Studio writes them to `GlobalSuppressions.cs`. */
export interface GlobalSuppression extends Pick<Suppression, 'source' | 'names'> {
  readonly assembly: string;
  /** The dotted name of a namespace, type or member; empty for the whole assembly. */
  readonly target: string;
}

function stringOf(argument: Argument | undefined): string | undefined {
  const value = argument?.expression;
  return value?.kind === 'literal' && value.literal === 'string' ? value.value : undefined;
}

function namedString({ args }: Attribute, wanted: string): string | undefined {
  return stringOf(args.find(({ name }) => name === wanted));
}

/** `UNT0008` in `SuppressMessage("Correctness", "UNT0008:Null propagation")`. */
function suppressedId(attribute: Attribute): string | undefined {
  const { type, args } = attribute;
  if (type.kind !== 'namedType' || !/^SuppressMessage(Attribute)?$/.test(type.name)) return undefined;
  return (namedString(attribute, 'checkId') ?? stringOf(args[1]))?.split(':')[0]!.trim();
}

export function suppressMessageAttributes(file: SourceFile): Suppression[] {
  if (!file.text.includes('SuppressMessage')) return [];
  const lineOf = (offset: number): number => linesOf(file).positionAt(offset).line;
  return descendants(file.root, 'attribute').flatMap((attribute) => {
    const id = suppressedId(attribute);
    if (!id) return [];
    const owner = attribute.parent!;
    // A global one covers its target rather than the file that it stands in.
    const covered = owner.kind === 'unit' ? attribute : owner;
    return {
      source: 'attribute',
      line: lineOf(attribute.start),
      names: [id],
      reason: namedString(attribute, 'Justification'),
      firstLine: lineOf(covered.start),
      lastLine: lineOf(covered.end),
    };
  });
}

export const globalSuppressions = perModel((model): GlobalSuppression[] =>
  model.pathsMentioning('SuppressMessage', 'assembly').flatMap((path) =>
    (model.file(path)?.root.attributes ?? []).flatMap((attribute) => {
      const id = suppressedId(attribute);
      if (!id) return [];
      const target = targetName(namedString(attribute, 'Target') ?? '');
      return { source: 'attribute', names: [id], assembly: model.assemblyOf(path).name, target };
    }),
  ),
);

/** Turns a documentation id such as ``~M:Game.Pool`1.#ctor(System.Int32)`` into `Game.Pool.Pool`. */
function targetName(id: string): string {
  return id.replace(/^~?[A-Z]:|`+\d+|[(~].*/g, '').replace(/(\w+)\.#c?ctor$/, '$1.$1');
}
