// Draws the comments that the App posted, for the README.
import MarkdownIt from 'markdown-it';
import { highlightCSharp } from '../../src/server/pages/html.js';
import { stylesheet } from '../../src/server/pages/stylesheet.js';
import { chromiumPath, launchBrowser } from '../../test/github/support/browser.js';
import type { Pull, ReviewComment } from '../../test/support/github/index.js';
import { commentedLines } from './print.js';

const shownRules = ['broken-event-call', 'unity-null-conditional'];
const excerptLines = 5;

const style = /* CSS */ `
body { padding: 12px; display: grid; gap: 12px; grid-template-columns: 100%; font-size: 14px; line-height: 1.5; }
article { border: 1px solid var(--line); border-radius: 8px; overflow: hidden; }
h3 { margin: 0; padding: 6px 16px; background: var(--panel); font: 12px/1.5 monospace; color: var(--muted); }
pre { padding: 0; margin: 8px 0; font: 12px/1.5 monospace; white-space: pre-wrap; }
article > pre { margin: 0; padding: 6px 16px; border-width: 1px 0; border-radius: 0; background: none; }
section { padding: 2px 16px; }
p, ul, details { margin: 8px 0; }
pre small { display: block; padding: 4px 16px; font: 12px/1.5 system-ui, sans-serif; color: var(--muted); }
del, ins { padding: 1px 16px; }`;

function cardOf(comment: ReviewComment, source: string): string {
  const lines = commentedLines(comment, source);
  const excerpt = source.split('\n').slice(Math.max(0, comment.line - excerptLines), comment.line);
  const markdown = new MarkdownIt({ html: true });
  const indent = Math.min(...excerpt.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  const marked = (tag: string, sign: string, texts: readonly string[]): string =>
    texts.map((text) => `<${tag}>${sign} ${highlightCSharp(text.slice(indent))}</${tag}>`).join('');
  const plainFence = markdown.renderer.rules.fence!;
  markdown.renderer.rules.fence = (tokens, index, ...rest) => {
    const { info, content } = tokens[index]!;
    if (info !== 'suggestion') return plainFence(tokens, index, ...rest);
    const change = marked('del', '-', lines) + marked('ins', '+', content.trimEnd().split('\n'));
    return `<pre><small>Suggested change</small>${change}</pre>`;
  };
  return `<article><h3>${markdown.utils.escapeHtml(comment.path)}:${comment.line}</h3>
<pre>${highlightCSharp(excerpt.map((line) => line.slice(indent)).join('\n'))}</pre>
<section>${markdown.render(comment.body)}</section></article>`;
}

export async function drawReview(pull: Pull, path: string): Promise<void> {
  if (!chromiumPath) throw new Error('--picture needs Chromium on the PATH.');
  let cards = '';
  for (const rule of shownRules) {
    const comment = pull.comments.find(({ body }) => body.includes(rule));
    if (!comment) throw new Error(`The review has no comment of ${rule} to draw.`);
    cards += cardOf(comment, await pull.text(comment.path));
  }
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 880, height: 100 } });
    await page.setContent(`<!doctype html><style>${stylesheet}${style}</style>${cards}`);
    await page.screenshot({ path, fullPage: true });
  } finally {
    await browser.close();
  }
}
