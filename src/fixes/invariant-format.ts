// Only overloads that .NET Framework 4.6 and .NET Standard 2.0 have are written here.
import { dateMethods, type FormatSite, isBox, isSpan } from '../analysis/text-flow/index.js';
import type { TextEdit } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import { qualifiedNameAt } from '../semantics/type-names.js';
import { nullableUnderlying } from '../semantics/types.js';
import { calleeName, textOf } from '../syntax/expressions.js';
import type { Expression, Invocation, MemberAccess } from '../syntax/tree.js';
import { appendAccess } from './append-access.js';
import { freshName, insertAfter, insertBefore, replace } from './edits.js';
import { invariantCultureAt } from './invariant-culture.js';
import { linqCall } from './linq.js';

export function invariantFormatEdits(model: Model, site: FormatSite): TextEdit[] | undefined {
  const { node } = site;
  if (node.kind === 'invocation' && node.args.some(({ name }) => name !== undefined)) return undefined;
  const culture = invariantCultureAt(model, node);
  switch (site.form) {
    case 'toString':
      return toStringEdits(model, site.node, culture);
    case 'convert':
      return [insertAfter(site.node.args[0]!, `, ${culture}`)];
    case 'composite':
      return [insertBefore(site.node.args[0]!, `${culture}, `)];
    case 'writeComposite':
      return [insertBefore(site.node.args[0]!, `string.Format(${culture}, `), insertAfter(site.node.args.at(-1)!, ')')];
    case 'interpolation':
      return interpolationEdits(model, node);
    case 'implicit':
      return site.values.flatMap(({ expression }) => valueEdits(model, expression, culture));
    case 'elements': {
      const item = freshName(model, node, 'item');
      return linqCall(model, site.values[0]!.expression, 'Select', `${item} => ${item}.ToString(${culture})`);
    }
  }
}

function takesProvider(model: Model, value: Expression): boolean {
  const type = model.typeOf(value);
  return !nullableUnderlying(type) && !isBox(type);
}

function valueEdits(model: Model, value: Expression, culture: string): TextEdit[] {
  if (takesProvider(model, value)) return appendAccess(value, `.ToString(${culture})`);
  // `Convert` takes a provider for any value, and also gives "" for null.
  const convert = qualifiedNameAt(model, 'System.Convert', value);
  return [insertBefore(value, `${convert}.ToString(`), insertAfter(value, `, ${culture})`)];
}

function toStringEdits(model: Model, call: Invocation, culture: string): TextEdit[] | undefined {
  const callee = call.callee as MemberAccess;
  const [format, provider] = call.args;
  if (provider) return [replace(provider, culture)];
  if (format) return [insertAfter(format, `, ${culture}`)];
  if (callee.conditional && isBox(model.typeOf(callee.target))) return undefined;
  if (!callee.conditional && !takesProvider(model, callee.target)) {
    return [
      replace(call, `${qualifiedNameAt(model, 'System.Convert', call)}.ToString(${textOf(callee.target)}, ${culture})`),
    ];
  }
  const standard = dateMethods.get(calleeName(call)!);
  const args = standard ? `"${standard}", ${culture}` : culture;
  return [replace({ start: callee.nameSpan.start, end: call.end }, `ToString(${args})`)];
}

function interpolationEdits(model: Model, node: Expression): TextEdit[] | undefined {
  // A `FormattableString` boxes its values, which a span does not allow.
  if (node.kind !== 'interpolatedString' || node.holes.some(({ expression }) => isSpan(model.typeOf(expression))))
    return undefined;
  return [
    insertBefore(node, `${qualifiedNameAt(model, 'System.FormattableString', node)}.Invariant(`),
    insertAfter(node, ')'),
  ];
}
