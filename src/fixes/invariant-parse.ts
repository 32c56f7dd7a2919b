// Only overloads that every runtime since .NET Framework 2.0 has are written here.
import { isString, type ParseSite } from '../analysis/text-flow/index.js';
import type { TextEdit } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import { qualifiedNameAt } from '../semantics/type-names.js';
import { textOf } from '../syntax/expressions.js';
import type { Expression } from '../syntax/tree.js';
import { freshName, insertAfter, replace } from './edits.js';
import { invariantCultureAt } from './invariant-culture.js';

export function invariantParseEdits(model: Model, site: ParseSite): TextEdit[] | undefined {
  const { call, provider } = site;
  const culture = invariantCultureAt(model, call);
  if (provider) return [replace(provider.expression, culture)];
  if (call.args.some(({ name }) => name !== undefined)) return undefined;

  const last = call.args.findLast(({ modifier }) => modifier !== 'out')!;
  if (site.name === 'TryParse' && site.kind === 'date') {
    return [
      insertAfter(last, `, ${culture}, ${qualifiedNameAt(model, 'System.Globalization.DateTimeStyles', call)}.None`),
    ];
  }
  // Before .NET 7, a provider without styles is accepted only by `Parse`, and only for a string.
  const takesProviderAlone = site.name !== 'TryParse' && isString(model.typeOf(site.text));
  const needsStyles = site.kind === 'number' && !site.styles && !takesProviderAlone;
  return [insertAfter(last, needsStyles ? `, ${defaultStyles(model, site)}, ${culture}` : `, ${culture}`)];
}

/** Turns the method group `float.Parse` into a lambda that passes the invariant culture. */
export function invariantLambdaEdits(model: Model, group: Expression): TextEdit[] {
  const text = freshName(model, group, 'text');
  return [replace(group, `${text} => ${textOf(group)}(${text}, ${invariantCultureAt(model, group)})`)];
}

function defaultStyles(model: Model, { call, result }: ParseSite): string {
  const styles = qualifiedNameAt(model, 'System.Globalization.NumberStyles', call);
  return result === 'System.Decimal' ? `${styles}.Number` : `${styles}.Float`;
}
