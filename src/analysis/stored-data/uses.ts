// Whether the code that used one name now uses another, judged by the text of the changed files.
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Model } from '../../semantics/model.js';
import { linesOf } from '../../syntax/lines.js';
import { changedPaths, linesWith, wordPattern } from './changes.js';
import type { StoredMember } from './members.js';

const contextLength = 12;

/**
 * Whether half of the changed lines that used the old name now use the new one. Undefined when neither is used.
 * `unsettled` holds the other names that the change may have replaced on the same lines.
 */
export function inheritsUses(
  { base, model, changes }: ChangeContext,
  before: StoredMember,
  after: StoredMember,
  unsettled: ReadonlySet<string>,
): boolean | undefined {
  const newTexts = textsOf(model, changedPaths(changes, 'headPath', '.cs'));
  const newUses = usesIn(newTexts, after);
  const surviving = new Set(linesWith(before.name, newTexts));
  const oldUses = usesIn(textsOf(base, changedPaths(changes, 'basePath', '.cs')), before);
  const vanished = oldUses.filter((line) => !surviving.has(line));
  if (vanished.length === 0) return newUses.length === 0 ? undefined : false;

  const newContexts = new Set(newUses.flatMap((line) => contextsOf(after.name, line, unsettled)));
  const carried = vanished.filter((line) =>
    contextsOf(before.name, line, unsettled).some((around) => newContexts.has(around)),
  );
  return carried.length * 2 >= vanished.length;
}

function textsOf(model: Model, paths: readonly string[]): string[] {
  return paths.flatMap((path) => model.file(path)?.text ?? []);
}

function usesIn(texts: readonly string[], { name, declaration }: StoredMember): string[] {
  const lines = linesOf(declaration!.file);
  const [declaringLine] = linesWith(name, [lines.lineText(lines.positionAt(declaration!.nameSpan.start).line)]);
  return linesWith(name, texts).filter((line) => line !== declaringLine && !line.startsWith('//'));
}

/** The few characters on either side of each occurrence. */
function contextsOf(word: string, line: string, unsettled: ReadonlySet<string>): string[] {
  const mask = (text: string): string => text.replace(/[\p{L}\p{N}_]+/gu, (name) => (unsettled.has(name) ? '?' : name));
  return Array.from(line.matchAll(wordPattern(word)), ({ index }) => {
    const [left, right] = [mask(line.slice(0, index)), mask(line.slice(index + word.length))];
    return `${left.slice(-contextLength)}\n${right.slice(0, contextLength)}`;
  });
}
