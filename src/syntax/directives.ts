import { islandsOf } from './scanner.js';
import type { Span } from './tree.js';

/** The text between one conditional directive and the next of its `#if`. */
export interface Branch extends Span {
  /** What must hold within its own `#if`. */
  readonly condition: string;
  readonly outer: Branch | undefined;
}

export interface Directives {
  readonly lines: readonly Span[];
  /** Outermost first. */
  readonly branches: readonly Branch[];
  /** What the file's own `#define` and `#undef` set. */
  readonly defines: ReadonlyMap<string, boolean>;
}

interface OpenIf {
  readonly earlier: string[];
  branch: Branch & { end: number };
}

export function readDirectives(text: string): Directives {
  const lines = /^[^\S\r\n]*#/m.test(text) ? islandsOf(text).filter(({ kind }) => kind === 'directive') : [];
  const branches: Branch[] = [];
  const defines = new Map<string, boolean>();
  const open: OpenIf[] = [];

  const startBranch = (start: number, condition: string, outer: Branch | undefined): OpenIf['branch'] => {
    const branch = { start, end: text.length, condition, outer };
    branches.push(branch);
    return branch;
  };

  for (const line of lines) {
    const [, keyword, rest = ''] = /^#\s*([a-z]*)([^/]*)/.exec(text.slice(line.start, line.end))!;
    const argument = rest.trim();
    const current = open.at(-1);
    if (keyword === 'if') {
      open.push({ earlier: [argument], branch: startBranch(line.end, argument, current?.branch) });
    } else if (current && (keyword === 'elif' || keyword === 'else')) {
      const terms = current.earlier.map((condition) => `!(${condition})`);
      if (keyword === 'elif') terms.push(`(${argument})`);
      current.earlier.push(argument);
      current.branch.end = line.start;
      current.branch = startBranch(line.end, terms.join(' && '), current.branch.outer);
    } else if (current && keyword === 'endif') {
      current.branch.end = line.start;
      open.pop();
    } else if (keyword === 'define' || keyword === 'undef') {
      defines.set(argument, keyword === 'define');
    }
  }
  return { lines, branches, defines };
}
