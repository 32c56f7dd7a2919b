// What a change causes in files that it does not touch: a type that becomes a Unity object makes its uses hazards.
import { code, type Rule } from '../rules/rule.js';
import type { Model } from '../semantics/model.js';
import type { Type, TypeSymbol } from '../semantics/symbols.js';
import { groupBy } from '../source/group.js';
import { decode } from '../syntax/decode.js';
import { textOf } from '../syntax/expressions.js';
import type { Expression, Node, TypeDeclaration } from '../syntax/tree.js';
import { ancestor, walk } from '../syntax/walk.js';
import { enclosingStatement } from './anchors.js';
import { placeReport, type Hit, type PlacedReport } from './hit.js';
import type { Inspection } from './inspection.js';
import type { Comparison } from './introduced.js';
import { levelRank } from './levels.js';

const mostPlacesListed = 50;

/** For each type in `path` that became a Unity object, and each rule, one hit that lists the places. */
export function effectsOf(path: string, comparison: Comparison, { scope, policy, head }: Inspection): Hit[] {
  const { model } = head;
  const lifetimeRules = (at: string): Rule[] => policy.rulesAt(at).filter(({ family }) => family === 'lifetime');
  const reports = newUnityTypes(path, comparison).flatMap((declaration) => {
    const symbol = model.declaredSymbol(declaration);
    const types = new Set([symbol, ...model.subtypesOf(symbol)]);
    const users = scope.scriptsAmong(pathsUsing(model, types).filter((user) => !comparison.isChanged(user)));
    const hits = users.flatMap((user) => head.script(user, lifetimeRules(user)));
    const caused = head
      .confirmed(comparison.introducedAmong(hits))
      .filter(({ node }) => node && involves(model, node, types));
    return [...groupBy(caused, ({ rule }) => rule).values()].map((group) => summarise(declaration, group));
  });
  return head.settle(reports);
}

function newUnityTypes(path: string, comparison: Comparison): TypeDeclaration[] {
  const { base, head } = comparison;
  const file = head.model.file(path);
  const basePath = comparison.basePathOf(path);
  const oldBytes = basePath === undefined ? undefined : base.model.snapshot.read(basePath);
  const oldText = oldBytes ? decode(oldBytes).text : '';
  const found: TypeDeclaration[] = [];
  const visit = (node: Node): boolean => {
    if (node.kind !== 'type') return node.kind === 'unit' || node.kind === 'namespace';
    const [firstBase] = node.bases;
    if (node.keyword !== 'class' || !firstBase) return true;
    // An unchanged header spares us the base's model. A new file can only add a part to an old type.
    const header = node.file.text.slice(node.nameSpan.start, firstBase.end + 1);
    const mayHaveChanged = oldBytes ? !oldText.includes(header) : node.modifiers.includes('partial');
    if (mayHaveChanged && becameUnityObject(head.model.declaredSymbol(node), comparison)) found.push(node);
    return true;
  };
  if (file) walk(file.root, visit);
  return found;
}

function becameUnityObject(symbol: TypeSymbol, { base, head }: Comparison): boolean {
  const typeOf = (of: TypeSymbol): Type => ({ kind: 'named', symbol: of, args: of.typeParameters });
  if (!head.model.isUnityObject(typeOf(symbol))) return false;
  const old = base.model.findType(symbol.fullName, symbol.declarations[0]?.typeParameters.length);
  return old !== undefined && base.model.isUnityObject(typeOf(old)) === false;
}

/** The files that name one of the types, or a member that is declared with one. */
function pathsUsing(model: Model, types: ReadonlySet<TypeSymbol>): string[] {
  const names = new Set([...types].map(({ name }) => name));
  const naming = new Set([...names].flatMap((name) => model.pathsMentioning(name)));
  const members = new Set<string>();
  for (const path of naming) {
    const root = model.file(path)?.root;
    if (!root) continue;
    walk(root, (node) => {
      if (node.kind === 'namedType' && names.has(node.name))
        memberNamesAround(node).forEach((name) => members.add(name));
      return node.kind !== 'block';
    });
  }
  return [...new Set([...naming, ...[...members].flatMap((name) => model.pathsMentioning(name))])].sort();
}

function memberNamesAround(type: Node): string[] {
  const member = ancestor(type, 'field', 'property', 'method', 'parameter');
  if (!member || member.kind === 'parameter') return [];
  if (member.kind === 'field') return member.variables.map(({ name }) => name);
  return [member.name === 'this[]' ? ancestor(member, 'type')!.name : member.name];
}

const typedKinds = new Set(['name', 'member', 'element', 'invocation', 'new', 'this', 'cast', 'as']);

function involves(model: Model, node: Node, types: ReadonlySet<TypeSymbol>): boolean {
  let isInvolved = false;
  walk(enclosingStatement(node), (inner) => {
    const type = typedKinds.has(inner.kind) ? model.typeOf(inner as Expression) : undefined;
    isInvolved ||= type?.kind === 'named' && types.has(type.symbol);
    return !isInvolved;
  });
  return isInvolved;
}

function summarise(declaration: TypeDeclaration, hits: readonly Hit[]): PlacedReport {
  const ordered = hits.toSorted((a, b) => levelRank(b.level) - levelRank(a.level));
  const { rule, kind, level, path, range, report } = ordered[0]!;
  const [name, cause] = [code(declaration.name), declaration.bases[0]!];
  const places = hits.length === 1 ? 'a hazard of 1 place' : `hazards of ${hits.length} places`;
  return placeReport(rule, {
    at: declaration,
    span: cause,
    kind,
    lowerIf: { 'only-notices': level === 'notice' },
    symbol: declaration.name,
    title: `${name} is now a Unity object, which makes ${places} elsewhere`,
    message:
      `${name} now derives from ${code(textOf(cause))}, so code that this change does not touch has a new meaning. ` +
      `At ${code(`${path.split('/').at(-1)}:${range.line}`)}: ${report.message}`,
    evidence: ordered
      .slice(0, mostPlacesListed)
      .map((hit) => ({ path: hit.path, line: hit.range.line, note: hit.report.title })),
  });
}
