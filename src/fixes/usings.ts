// Turns the qualified names that a fix writes into simple ones and a `using`.
import type { TextEdit } from '../diagnostics/report.js';
import { memoized, type Model } from '../semantics/model.js';
import { textOf } from '../syntax/expressions.js';
import { indentAt } from '../syntax/lines.js';
import type { Node, SourceFile, UsingDirective } from '../syntax/tree.js';
import { ancestor, walk } from '../syntax/walk.js';
import { insertBefore } from './edits.js';

const dottedName = /(?<![\w.:])\p{Lu}\w*(?:\.\p{Lu}\w*)+/gu;

/**
 * The same fix with the namespaces of its new names imported. Undefined where it has no such name, or no `using` can
 * be added without changing what another name in the file means.
 */
export function withUsings(model: Model, at: Node, edits: readonly TextEdit[]): TextEdit[] | undefined {
  const usings = new Map<string, TextEdit>();
  const shorten = (written: string): string => {
    const parts = written.split('.');
    const depth = parts.findIndex((_, index) => index > 0 && namesType(model, parts.slice(0, index + 1).join('.')));
    const [namespace, name] = [parts.slice(0, depth).join('.'), parts[depth]];
    // A file that spells the name in full already has chosen its style.
    if (!name || at.file.text.includes(`${namespace}.${name}`) || !isFree(model, name, at)) return written;
    const using = usings.get(namespace) ?? (canImport(model, at.file, namespace) && usingEdit(at, namespace));
    if (!using) return written;
    usings.set(namespace, using);
    return parts.slice(depth).join('.');
  };
  const shortened = edits.map((edit) => ({ ...edit, text: edit.text.replace(dottedName, shorten) }));
  const added = [...usings].sort(([a], [b]) => compareNamespaces(a, b)).map(([, edit]) => edit);
  return added.length > 0 ? [...added, ...shortened] : undefined;
}

/** Whether it is the full name of a type that is not nested. An attribute may leave out its suffix. */
function namesType(model: Model, fullName: string): boolean {
  return [fullName, `${fullName}Attribute`].some((name) =>
    [0, 1, 2].some((arity) => {
      const type = model.findType(name, arity);
      return type !== undefined && !type.container;
    }),
  );
}

function isFree(model: Model, name: string, at: Node): boolean {
  return !model.lookup(name, at) && [0, 1, 2].every((arity) => !model.lookupType(name, arity, at));
}

const verdictsIn = memoized((_model: Model, _file: SourceFile) => new Map<string, boolean>());

/** `using System;` would make the `Random` and `Object` of a Unity script ambiguous. */
function canImport(model: Model, file: SourceFile, namespace: string): boolean {
  const verdicts = verdictsIn(model, file);
  if (!verdicts.has(namespace)) {
    let clashes = file.errors.length > 0;
    walk(file.root, (node) => {
      if (node.kind === 'using' && textOf(node.target) === namespace) clashes = true;
      const isSimpleName = node.kind === 'name' || (node.kind === 'namedType' && !node.qualifier);
      if (isSimpleName && namesType(model, `${namespace}.${node.name}`))
        clashes ||= node.kind === 'namedType' || (model.symbolOf(node)?.kind ?? 'type') === 'type';
      return !clashes;
    });
    verdicts.set(namespace, !clashes);
  }
  return verdicts.get(namespace)!;
}

/** Among the file's other directives, in their order, and outside any `#if`. */
function usingEdit(at: Node, namespace: string): TextEdit | undefined {
  const { file } = at;
  const text = `using ${namespace};`;
  const all = file.root.usings.length > 0 ? file.root.usings : (ancestor(at, 'namespace')?.usings ?? []);
  const isPlain = ({ start, alias, isStatic, isGlobal }: UsingDirective): boolean =>
    !alias && !isStatic && !isGlobal && !file.branches.some((branch) => branch.start <= start && start < branch.end);
  const others = all.filter(isPlain);
  const next = others.find(({ target }) => compareNamespaces(textOf(target), namespace) > 0);
  if (next) return insertBefore(next, `${text}\n${indentAt(file, next.start)}`);
  const last = others.at(-1);
  if (last) {
    const rest = /^[ \t]*\/\/.*/.exec(file.text.slice(last.end))?.[0] ?? '';
    const end = last.end + rest.length;
    return { start: end, end, text: `\n${indentAt(file, last.start)}${text}` };
  }
  // `#define`, `extern alias` and `global using` must come first, and a licence should.
  const mustYield = /^\s*(#\s*(define|undef)|extern\s+alias|global\s+using)\b/m.test(file.text);
  return mustYield || /^\s*\/[/*]/.test(file.text) ? undefined : { start: 0, end: 0, text: `${text}\n\n` };
}

function compareNamespaces(a: string, b: string): number {
  const rank = (namespace: string): number => (/^System\b/.test(namespace) ? 0 : 1);
  return rank(a) - rank(b) || a.localeCompare(b, 'en');
}
