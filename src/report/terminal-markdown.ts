// Our own Markdown, laid out for a terminal.
import MarkdownIt from 'markdown-it';
import picocolors from 'picocolors';
import { wrap } from './wrap.js';

type Token = ReturnType<InstanceType<typeof MarkdownIt>['parse']>[number];
type Colours = ReturnType<typeof picocolors.createColors>;

/** Holds the words of a code span together while a paragraph is wrapped. */
const glue = '\u00A0';

export function markdownForTerminal(markdown: string, { width, colour }: { width: number; colour: boolean }): string {
  const colours = picocolors.createColors(colour);
  const lines: string[] = [];
  const tokens = new MarkdownIt().parse(markdown, {});
  let [depth, bullet] = [0, ''];
  let cells: string[] | undefined;
  const addParagraph = (text: string): void => {
    const indent = '  '.repeat(depth);
    lines.push(
      ...wrap(text, width, indent.slice(bullet.length) + bullet, indent).map((line) => line.replaceAll(glue, ' ')),
    );
    bullet = '';
  };
  for (const [index, token] of tokens.entries()) {
    if (token.type === 'list_item_open') [depth, bullet] = [depth + 1, '- '];
    else if (token.type === 'list_item_close') depth--;
    else if (token.type === 'tr_open') cells = [];
    else if (token.type === 'tr_close') {
      addParagraph(cells!.join(' · '));
      cells = undefined;
    } else if (token.type === 'fence') lines.push(...codeLines(token, colours));
    else if (token.type === 'inline') {
      const text = inlineText(token.children ?? [], colours);
      if (cells) cells.push(text);
      else addParagraph(tokens[index - 1]!.type === 'heading_open' ? colours.bold(text) : text);
    }
    if (token.level === 0 && token.nesting <= 0) lines.push('');
  }
  return lines.join('\n');
}

function inlineText(tokens: readonly Token[], colours: Colours): string {
  let address = '';
  const parts = tokens.map(({ type, content, attrs }) => {
    if (type === 'link_open') address = String(attrs?.[0]?.[1] ?? '');
    if (type === 'link_close') return address.startsWith('http') ? ` ${colours.dim(`<${address}>`)}` : '';
    if (type === 'softbreak') return ' ';
    if (type !== 'code_inline') return content;
    const span = content.replaceAll(' ', glue);
    return colours.isColorSupported ? colours.cyan(span) : `\`${span}\``;
  });
  return parts.join('');
}

function codeLines({ content, info }: Token, { green, red }: Colours): string[] {
  const paint = (line: string): string =>
    line.startsWith('+') ? green(line) : line.startsWith('-') ? red(line) : line;
  return content
    .trimEnd()
    .split('\n')
    .map((line) => `    ${info === 'diff' ? paint(line) : line}`.trimEnd());
}
