// Compares our tree and types with Roslyn's.
import type { Model } from '../../src/semantics/model.js';
import type { Type } from '../../src/semantics/symbols.js';
import { textOf } from '../../src/syntax/expressions.js';
import { linesOf } from '../../src/syntax/lines.js';
import type { Expression, Node, SourceFile, Span } from '../../src/syntax/tree.js';
import type { FileFacts, Operand, Use } from './messages.js';
import { usesIn } from './our-uses.js';
import { Tally, type Comparison, type MismatchKind } from './verdict.js';

const nullTestOperators = new Set(['?.', '??', '??=', 'is', '==', '!=']);
/** Roslyn's guess at `Missing?`, which may as well be a class. */
const unresolvedNullable = 'System.Nullable<?>';
const longestQuote = 70;

export function compare(model: Model, facts: readonly FileFacts[]): Comparison {
  const result: Comparison = {
    files: 0,
    parsed: 0,
    inactiveUses: 0,
    nullTests: new Tally(),
    all: new Tally(),
    mismatches: [],
  };
  for (const theirs of facts.filter(({ parses }) => parses)) {
    const { path } = theirs;
    const file = model.file(path);
    result.files++;
    if (file?.errors.length === 0) result.parsed++;
    else {
      const line = file ? linesOf(file).positionAt(file.errors[0]!.start).line : 1;
      result.mismatches.push({
        kind: 'parse',
        path,
        line,
        detail: model.problemWith(path)?.reason ?? 'it does not parse',
      });
    }
    if (file) new FileComparison(model, file, result).compareWith(theirs);
  }
  return result;
}

class FileComparison {
  constructor(
    private readonly model: Model,
    private readonly file: SourceFile,
    private readonly result: Comparison,
  ) {}

  compareWith({ uses, inactive }: FileFacts): void {
    const keyOf = ({ operator, anchor }: Use<unknown>) => `${operator} ${anchor}`;
    // A member that `#if` splits is in our tree once for each configuration, so a use can have several readings.
    const ours = new Map<string, Use<Node>[]>();
    for (const use of usesIn(this.file)) ours.set(keyOf(use), [...(ours.get(keyOf(use)) ?? []), use]);

    for (const theirs of uses) {
      this.compareUse(theirs, ours.get(keyOf(theirs)) ?? []);
      ours.delete(keyOf(theirs));
    }
    const isInactive = (offset: number) => inactive.some(([start, end]) => start <= offset && offset <= end);
    for (const [extra] of ours.values()) {
      const offsets = [extra!.anchor, ...extra!.operands.map(({ start }) => start)];
      if (offsets.some(isInactive)) this.result.inactiveUses++;
      else {
        this.count(extra!, 'uses');
        this.report('structure', extra!, `we read ${this.show(extra!)}, and Roslyn does not`);
      }
    }
  }

  private compareUse(theirs: Use, readings: readonly Use<Node>[]): void {
    const spansOf = ({ operands }: Use<Span>) => operands.map(({ start, end }) => `${start}-${end}`).join();
    const same = readings.find((reading) => spansOf(reading) === spansOf(theirs));
    this.count(theirs, 'uses');
    if (same) this.count(theirs, 'sameUses');
    else
      this.report(
        'structure',
        theirs,
        `Roslyn reads ${this.show(theirs)}, we ${readings[0] ? this.show(readings[0]) : 'nothing'}`,
      );

    for (const [index, operand] of theirs.operands.entries()) {
      if (operand.type === undefined || operand.type === unresolvedNullable) continue;
      this.count(theirs, 'operands');
      if (operand.isUnity) this.count(theirs, 'unityObjects');
      if (same) this.compareType(theirs, operand, same.operands[index] as Expression);
    }
  }

  private compareType(use: Use, theirs: Operand, expression: Expression): void {
    const type = this.model.typeOf(expression);
    const isUnity = this.model.isUnityObject(type);
    const isResolved = type.kind !== 'unknown';
    const isWrong = isResolved && !agree(spell(type), theirs.type!);
    const isUnityWrong = isUnity !== undefined && theirs.isUnity !== undefined && isUnity !== theirs.isUnity;
    if (isResolved) this.count(use, 'resolved');
    if (isWrong) this.count(use, 'wrong');
    if (isUnityWrong) this.count(use, 'unityWrong');
    if (theirs.isUnity && isUnity) this.count(use, 'unityResolved');

    const report = (kind: MismatchKind) =>
      this.report(kind, use, `${quote(textOf(expression))} is ${theirs.type} to Roslyn, ${spell(type)} to us`);
    if (isUnityWrong) report('wrong-unity');
    else if (isWrong) report('wrong-type');
    else if (theirs.isUnity && !isUnity) report('unresolved-unity');
    else if (!isResolved) report('unresolved');
  }

  private count({ operator }: Use<Span>, figure: keyof Tally): void {
    this.result.all[figure]++;
    if (nullTestOperators.has(operator)) this.result.nullTests[figure]++;
  }

  private report(kind: MismatchKind, { operator, anchor }: Use<Span>, detail: string): void {
    const { line } = linesOf(this.file).positionAt(anchor);
    this.result.mismatches.push({
      kind,
      path: this.file.path,
      line,
      detail,
      isNullTest: nullTestOperators.has(operator),
    });
  }

  private show({ operator, operands }: Use<Span>): string {
    return `${operator} on ${operands.map(({ start, end }) => quote(this.file.text.slice(start, end))).join(', ')}`;
  }
}

function quote(code: string): string {
  const line = code.replace(/\s+/g, ' ');
  return `\`${line.length > longestQuote ? `…${line.slice(-longestQuote)}` : line}\``;
}

/** The same spelling as `TypeFacts.Spell` in compiler/. */
function spell(type: Type): string {
  const generic = (name: string, args: readonly Type[]) =>
    args.length > 0 ? `${name}<${args.map(spell).join(', ')}>` : name;
  switch (type.kind) {
    case 'named':
      return generic(type.symbol.fullName, type.args);
    case 'tuple':
      return generic('System.ValueTuple', type.elements);
    case 'array':
      return `${spell(type.element)}[${','.repeat(type.rank - 1)}]`;
    case 'pointer':
      return `${spell(type.element)}*`;
    case 'typeParameter':
      return type.name;
    case 'unknown':
      return '?';
    default:
      return type.kind;
  }
}

/** A part that either side left unresolved, as in `List<?>`, contradicts nothing. */
function agree(ours: string, theirs: string): boolean {
  if (ours === theirs) return true;
  const patternOf = (type: string) => new RegExp(`^${type.replace(/[.*[\]]/g, '\\$&').replaceAll('?', '.+')}$`);
  return patternOf(ours).test(theirs) || patternOf(theirs).test(ours);
}
