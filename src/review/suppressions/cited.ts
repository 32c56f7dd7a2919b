// Unity drops comments from an asset, so a finding there is silenced in the code that it is about.
import { declarationsAt } from '../../assets/declarations.js';
import type { ReportedEvidence } from '../../rules/rule.js';
import type { Model } from '../../semantics/model.js';
import { linesOf } from '../../syntax/lines.js';
import type { Node, SourceFile } from '../../syntax/tree.js';
import { walk } from '../../syntax/walk.js';
import type { Place } from '../finding.js';
import { causePlaceOf, placeOfNode, type PlacedReport } from '../hit.js';

/** The lines of C# that a report lies on, that declare what it is about, or that it cites. */
export function scriptPlacesOf(
  model: Model,
  report: PlacedReport,
  cited: readonly ReportedEvidence[],
): Required<Place>[] {
  const own = { path: report.path, line: report.range.line };
  const inScripts = (places: readonly (Place | undefined)[]): Required<Place>[] =>
    places.flatMap((place) =>
      place?.line !== undefined && place.path.endsWith('.cs') && model.snapshot.entry(place.path)
        ? { path: place.path, line: place.line }
        : [],
    );
  const declared = declarationsAt(model, own.path, own.line).map(placeOfNode);
  const evidence = inScripts(cited.map((each) => ('node' in each ? placeOfNode(each.node) : each)));
  // A report that sums up several scripts is about none of them alone.
  const isAboutOne = evidence.every(({ path }) => path === evidence[0]!.path);
  return [...inScripts([own, ...declared, causePlaceOf(report)]), ...(isAboutOne ? evidence : [])];
}

/** A line, and the lines that start or name the member and the types around it. */
export function declarationLinesAround(file: SourceFile, line: number): number[] {
  const lineAt = (offset: number): number => linesOf(file).positionAt(offset).line;
  const lines = [line];
  walk(file.root, (node: Node) => {
    if (node.kind === 'unit' || node.kind === 'namespace') return true;
    if (line < lineAt(node.start) || line > lineAt(node.end)) return false;
    if (['type', 'field', 'variable', 'property', 'method'].includes(node.kind)) {
      lines.push(lineAt(node.start), placeOfNode(node).line);
    }
    return node.kind === 'type' || node.kind === 'field';
  });
  return lines;
}
