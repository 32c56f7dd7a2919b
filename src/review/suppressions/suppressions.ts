import type { Rule } from '../../rules/rule.js';
import type { Model } from '../../semantics/model.js';
import { groupBy } from '../../source/group.js';
import { linesOf } from '../../syntax/lines.js';
import type { Node, SourceFile } from '../../syntax/tree.js';
import { enclosingStatement, ownerName } from '../anchors.js';
import type { Place, SuppressionNote } from '../finding.js';
import type { PlacedReport } from '../hit.js';
import { globalSuppressions, suppressMessageAttributes } from './attributes.js';
import { declarationLinesAround } from './cited.js';
import { ignoreComments, pragmas, resharperComments } from './comments.js';
import { namesRule, type Suppression } from './suppression.js';

/** The suppressions in one model's source, and which of them have silenced something. */
export class Suppressions {
  private readonly byFile = new WeakMap<SourceFile, readonly Suppression[]>();
  private readonly used = new Set<Suppression>();

  constructor(private readonly model: Model) {}

  in(file: SourceFile): readonly Suppression[] {
    let found = this.byFile.get(file);
    if (!found) {
      found = [ignoreComments, pragmas, resharperComments, suppressMessageAttributes].flatMap((read) => read(file));
      this.byFile.set(file, found);
    }
    return found;
  }

  silence({ rule, node, range }: PlacedReport): boolean {
    if (!node) return false;
    // A comment above a statement or above a member's attributes counts, although the finding is further down.
    const lines = [range.line, ...[node, enclosingStatement(node)].map(firstLineOf)];
    const silencing = this.in(node.file).filter((suppression) => {
      const { source, firstLine, lastLine } = suppression;
      const places = source !== 'attribute' && firstLine === lastLine ? lines : [range.line];
      return places.some((line) => firstLine <= line && line <= lastLine) && namesRule(suppression, rule);
    });
    silencing.forEach((suppression) => this.used.add(suppression));
    return silencing.length > 0 || this.isSilencedGlobally(rule, node);
  }

  /** Whether a `ghostref-ignore` on the line, its member or its class covers a finding in an asset that cites it. */
  silenceAbout(rule: Rule, { path, line }: Required<Place>): boolean {
    const file = this.model.file(path);
    const own = file ? this.in(file).filter((each) => each.source === 'ghostref' && namesRule(each, rule)) : [];
    if (own.length === 0) return false;
    const lines = declarationLinesAround(file!, line);
    // A finding about a whole file stays on line 1, where the comment then stands.
    const silencing = own.filter(
      (each) => each.line === line || lines.some((at) => each.firstLine <= at && at <= each.lastLine),
    );
    silencing.forEach((suppression) => this.used.add(suppression));
    return silencing.length > 0;
  }

  /** Our own comments that silenced nothing. One that may be meant for a rule that did not run is left out. */
  unusedIn(file: SourceFile, didRun: (name: string | undefined) => boolean): SuppressionNote[] {
    const isUnused = (suppression: Suppression): boolean =>
      suppression.source === 'ghostref' &&
      !this.used.has(suppression) &&
      (suppression.names.length === 0 ? didRun(undefined) : suppression.names.every(didRun));
    return notesOf(file.path, this.in(file).filter(isUnused));
  }

  private isSilencedGlobally(rule: Rule, node: Node): boolean {
    if (!rule.aliases) return false;
    return globalSuppressions(this.model).some(
      (suppression) =>
        namesRule(suppression, rule) &&
        suppression.assembly === this.model.assemblyOf(node.file.path).name &&
        (suppression.target === '' || `${ownerName(node)}.`.startsWith(`${suppression.target}.`)),
    );
  }
}

function firstLineOf(node: Node): number {
  const declaration = node.kind === 'variable' && node.parent?.kind === 'field' ? node.parent : node;
  return linesOf(node.file).positionAt(declaration.start).line;
}

/** One note for each line, though a `#pragma` with several ids is several suppressions. */
export function notesOf(path: string, suppressions: readonly Suppression[]): SuppressionNote[] {
  return Array.from(
    groupBy(suppressions, ({ line }) => line),
    ([line, group]) => ({ path, line, rules: group.flatMap(({ names }) => names), reason: group[0]!.reason }),
  ).sort((a, b) => a.line - b.line);
}
