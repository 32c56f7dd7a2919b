// Reads as much of a YAML file as can be read, and tells on which line each part stands.
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document } from 'yaml';
import { code } from '../../rules/rule.js';
import { conflictLine } from '../../syntax/conflicts.js';
import type { SettingsProblem } from './settings.js';

export type KeyPath = readonly PropertyKey[];

export interface Part {
  readonly data: unknown;
  /** The line of the key or item at `path`, or else of the nearest one above it. */
  lineOf(path: KeyPath): number;
}

/** The whole file, or, if it is not valid YAML, each of its top-level keys that is. */
export function readYaml(written: string): { parts: Part[]; problems: SettingsProblem[] } {
  const problems: SettingsProblem[] = [];
  let text = written.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const conflict = conflictLine(text);
  if (conflict) {
    problems.push({
      line: conflict,
      key: '',
      message: 'An unresolved merge conflict starts here. Neither side counts.',
    });
    text = text.replace(/^<{7}[^]*?(?:^>{7}.*|$(?![^]))/gm, (region) => region.replace(/.+/g, ''));
  }
  const whole = readPart(text, 1);
  if ('data' in whole) return { parts: [whole], problems };

  const parts: Part[] = [];
  let line = 1;
  const sections = text.split(/^(?=[\w"'$])/m);
  for (const section of sections) {
    const part = readPart(section, line);
    if ('data' in part) parts.push(part);
    else problems.push(part);
    line += section.split('\n').length - 1;
  }
  // A key that is given twice is a fault of no single section.
  return { parts, problems: parts.length === sections.length ? [...problems, whole] : problems };
}

function readPart(text: string, firstLine: number): Part | SettingsProblem {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => {
    return firstLine - 1 + Math.max(1, lineCounter.linePos(Math.min(offset, text.trimEnd().length)).line);
  };
  const fault = (offset: number, reason: string): SettingsProblem => {
    return { line: lineAt(offset), key: '', message: `This is not valid YAML: ${code(reason)}.` };
  };
  try {
    const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'error' });
    const error = document.errors.find(({ code }) => code !== 'BAD_DQ_ESCAPE');
    if (error) return fault(error.pos[0], error.message);
    const star = strayAliasIn(document);
    if (star !== undefined) return fault(star, 'a value that starts with * must be in quotes');
    keepBackslashes(document, text);
    return { data: document.toJS(), lineOf: (path) => lineAt(offsetOf(document, path)) };
  } catch (error) {
    // Aliases that multiply, and nesting deep enough to overflow the stack.
    return fault(0, (error as Error).message);
  }
}

/** YAML reads an unquoted `*.cs` as a reference to an anchor. */
function strayAliasIn(document: Document): number | undefined {
  const anchors = new Set<string | undefined>();
  let offset: number | undefined;
  visit(document, {
    Value: (_, { anchor }) => void anchors.add(anchor),
    Alias(_, { source, range }) {
      if (!anchors.has(source)) offset ??= range?.[0];
    },
  });
  return offset;
}

/** To YAML, `"Assets\Prefabs"` holds a paragraph separator. No setting has a use for such escapes. */
function keepBackslashes(document: Document, text: string): void {
  visit(document, {
    Scalar(_, scalar) {
      if (scalar.type !== 'QUOTE_DOUBLE' || !scalar.range) return;
      const source = text.slice(scalar.range[0] + 1, scalar.range[1] - 1);
      if (source.replace(/\\(?:[\\"/\n]|u[\da-f]{4})/gi, '').includes('\\')) scalar.value = source;
    },
  });
}

function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const part of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === part) : undefined;
    node = isSeq(node) ? node.items[part as number] : pair?.value;
    const place = pair?.key ?? node;
    if (isNode(place) && place.range) offset = place.range[0];
  }
  return offset;
}
