// Shows GitHub's Markdown on a terminal, with folded parts left folded.
import MarkdownIt from 'markdown-it';
import colors from 'picocolors';
import type { CheckRun, ReviewComment } from '../../test/support/github/index.js';

type Token = ReturnType<typeof markdown.parse>[number];

const markdown = new MarkdownIt({ html: true });
const marks: Record<string, string> = {
  success: colors.green('✔ success'),
  failure: colors.red('✘ failure'),
  neutral: colors.yellow('● neutral'),
};

function inlineText(tokens: readonly Token[]): string {
  let isBold = false;
  let href = '';
  const parts = tokens.map((token) => {
    if (token.tag === 'strong') isBold = token.nesting === 1;
    if (token.type === 'link_open') href = String(token.attrGet('href'));
    // Links into the stand-in lead nowhere once the demo ends.
    if (token.type === 'link_close' && tokens[0]?.content.startsWith('Guidance')) return ` ${colors.dim(href)}`;
    const text = token.type === 'code_inline' ? colors.cyan(token.content) : token.content;
    if (token.type === 'html_inline') return '';
    return isBold ? colors.bold(text) : text;
  });
  return parts.join('');
}

function linesOf(body: string, replaced: readonly string[]): string[] {
  const folded = body.replace(/<details><summary>(.*?)<\/summary>[^]*?<\/details>/g, '▸ $1');
  let cells: string[] | undefined;
  return markdown.parse(folded, {}).flatMap((token) => {
    if (token.type === 'tr_open') cells = [];
    if (cells) {
      if (token.type === 'inline') cells.push(inlineText(token.children!));
      if (token.type !== 'tr_close') return [];
      const row = cells;
      cells = undefined;
      // A table's heading has no sign.
      return row[0] ? [`  ${row.join('  ')}`] : [];
    }
    if (token.type === 'inline') return [`${token.level > 1 ? '• ' : ''}${inlineText(token.children!)}`];
    if (token.type !== 'fence') return [];
    const lines = token.content.trimEnd().split('\n');
    if (token.info !== 'suggestion') return lines;
    const removed = replaced.map((line) => colors.red(`- ${line}`));
    return [colors.dim('Suggested change'), ...removed, ...lines.map((line) => colors.green(`+ ${line}`))];
  });
}

function printBox(heading: string, lines: readonly string[]): void {
  const bar = colors.dim('│');
  console.log(`${colors.dim('┌')} ${heading}\n${lines.map((line) => `${bar} ${line}`).join('\n')}\n${colors.dim('└')}`);
}

export function printStep(text: string): void {
  console.log(`\n${colors.bold(colors.magenta(`▶ ${text}`))}\n`);
}

export function printText(body: string): void {
  console.log(`${linesOf(body, []).join('\n')}\n`);
}

export function commentedLines(comment: ReviewComment, source: string): string[] {
  return source.split('\n').slice((comment.start_line ?? comment.line) - 1, comment.line);
}

export function printComment(comment: ReviewComment, source: string): void {
  const replaced = commentedLines(comment, source);
  printBox(colors.underline(`${comment.path}:${comment.line}`), linesOf(comment.body, replaced));
}

export function printCheck({ name, conclusion, output, actions }: CheckRun): void {
  const buttons = actions.map(({ label }) => colors.inverse(` ${label} `));
  const heading = `Check ${colors.bold(name)}: ${marks[conclusion!] ?? conclusion} · ${output.title}`;
  printBox(heading, [...linesOf(output.summary, []), ...buttons]);
}
