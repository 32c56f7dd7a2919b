// Whether the code that used one name now uses another, judged by the text of the changed files.
import type { ChangeContext } from '../../diagnostics/context.js';
import { addTo, remember } from '../../semantics/collections.js';
import type { Model } from '../../semantics/model.js';
import { linesOf } from '../../syntax/lines.js';
import type { SourceFile } from '../../syntax/tree.js';
import { changedPaths } from './changes.js';
import type { StoredMember } from './members.js';

const contextLength = 12;
const words = /[\p{L}\p{N}_]+/gu;

const indexes = new WeakMap<SourceFile, ReadonlyMap<string, readonly string[]>>();

/** The lines of the files that hold a word, with their white space made uniform. */
export function linesWith(word: string, files: readonly SourceFile[]): string[] {
  return files.flatMap((file) => remember(indexes, file, () => linesByWord(file.text)).get(word) ?? []);
}

function linesByWord(text: string): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const line of text.split(/[\r\n]+/).map(uniform)) {
    for (const word of new Set(line.match(words))) addTo(index, word, line);
  }
  return index;
}

function uniform(line: string): string {
  return line.trim().replace(/\s+/g, ' ');
}

/** The uses of the members that a change removes and adds, each as the few characters around the name. */
export class ChangedUses {
  private readonly oldFiles: readonly SourceFile[];
  private readonly newFiles: readonly SourceFile[];
  private readonly vanished = new Map<StoredMember, readonly (readonly string[])[]>();
  private readonly present = new Map<StoredMember, ReadonlySet<string>>();

  /** `unsettled` holds all the names that the change may have replaced, since they can share a line. */
  constructor(
    { base, model, changes }: ChangeContext,
    private readonly unsettled: ReadonlySet<string>,
  ) {
    const filesOf = (side: Model, paths: string[]): SourceFile[] => paths.flatMap((path) => side.file(path) ?? []);
    this.oldFiles = filesOf(base, changedPaths(changes, 'basePath', '.cs'));
    this.newFiles = filesOf(model, changedPaths(changes, 'headPath', '.cs'));
  }

  /** For each line that used the old member and is gone. */
  lostBy(before: StoredMember): readonly (readonly string[])[] {
    return remember(this.vanished, before, () => {
      const surviving = new Set(linesWith(before.name, this.newFiles));
      const gone = usesIn(this.oldFiles, before).filter((line) => !surviving.has(line));
      return gone.map((line) => this.contextsOf(before.name, line));
    });
  }

  of(after: StoredMember): ReadonlySet<string> {
    return remember(this.present, after, () => {
      return new Set(usesIn(this.newFiles, after).flatMap((line) => this.contextsOf(after.name, line)));
    });
  }

  /** Whether half of the changed lines that used the old name now use the new one. Undefined when neither is used. */
  areInherited(before: StoredMember, after: StoredMember): boolean | undefined {
    const [lost, present] = [this.lostBy(before), this.of(after)];
    if (lost.length === 0) return present.size === 0 ? undefined : false;
    return lost.filter((contexts) => contexts.some((around) => present.has(around))).length * 2 >= lost.length;
  }

  /** Whether several uses are gone, and the new name stands in another number of places that are all unlike them. */
  areReplaced(before: StoredMember, after: StoredMember): boolean {
    const leadOf = (around: string): string => around.split('\n')[0]!;
    const [lost, present] = [new Set(this.lostBy(before).flat()), this.of(after)];
    const leads = new Set([...present].map(leadOf));
    return (
      lost.size > 1 &&
      present.size > 0 &&
      present.size !== lost.size &&
      ![...lost].some((around) => leads.has(leadOf(around)))
    );
  }

  private contextsOf(name: string, line: string): string[] {
    const mask = (text: string): string => text.replace(words, (word) => (this.unsettled.has(word) ? '?' : word));
    const reach = 40 * contextLength;
    return [...line.matchAll(words)]
      .filter(([word]) => word === name)
      .map(({ index }) => {
        const [left, right] = [line.slice(Math.max(0, index - reach), index), line.substr(index + name.length, reach)];
        return `${mask(left).slice(-contextLength)}\n${mask(right).slice(0, contextLength)}`;
      });
  }
}

function usesIn(files: readonly SourceFile[], { name, declaration }: StoredMember): string[] {
  const lines = linesOf(declaration!.file);
  const declaringLine = uniform(lines.lineText(lines.positionAt(declaration!.nameSpan.start).line));
  return linesWith(name, files).filter((line) => line !== declaringLine && !line.startsWith('//'));
}
