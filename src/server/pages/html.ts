import MarkdownIt from 'markdown-it';
import { islandsOf } from '../../syntax/scanner.js';

const markdown = new MarkdownIt({
  html: false,
  highlight: (code, language) =>
    language === 'diff' ? highlightDiff(code) : ['cs', 'csharp'].includes(language) ? highlightCSharp(code) : '',
});

export const { escapeHtml } = markdown.utils;

const keywords = new RegExp(
  `\\b(${`abstract as async await base bool break case catch class const default double else enum event false float for
    foreach if in int interface is namespace new not null object operator out override private protected public readonly
    record ref return sealed static string struct switch this throw true try typeof using var virtual void where while
    yield`.replace(/\s+/g, '|')})\\b`,
  'g',
);

const icon = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path fill="#6e56cf" d="M2 15V7a6 6 0 0 1 12 0v8l-3-2-3 2-3-2z"/><path stroke="#fff" stroke-width="2" stroke-linecap="round" d="M6 6v1m4-1v1"/></svg>',
)}`;

export function renderMarkdown(text: string): string {
  return markdown.render(text);
}

export function renderInline(text: string): string {
  return markdown.renderInline(text);
}

export function highlightCSharp(code: string): string {
  const plain = (text: string): string => escapeHtml(text).replace(keywords, '<span class="keyword">$1</span>');
  let html = '';
  let position = 0;
  for (const { kind, start, end } of islandsOf(code)) {
    html += `${plain(code.slice(position, start))}<span class="${kind}">${escapeHtml(code.slice(start, end))}</span>`;
    position = end;
  }
  return html + plain(code.slice(position));
}

function highlightDiff(diff: string): string {
  const tags: Record<string, string> = { '+': 'ins', '-': 'del' };
  return diff.replace(/(.*)\n/g, (_, line: string) => {
    const tag = tags[line.charAt(0)] ?? 'samp';
    return `<${tag}>${highlightCSharp(line)}\n</${tag}>`;
  });
}

/** `root` leads from the page to the landing page, such as `../`. */
export function layout(root: string, title: string, main: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="${icon}">
<link rel="stylesheet" href="${root}style.css">
</head>
<body>
<header><a class="name" href="${root}"><img src="${icon}" alt="">ghostref</a><nav><a href="${root}rules">Rules</a></nav></header>
<main>
${main}
</main>
</body>
</html>
`;
}
