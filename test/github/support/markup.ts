import MarkdownIt from 'markdown-it';

const markdown = new MarkdownIt({ html: true });

/** What GitHub would treat as more than text: HTML, images, links, and mentions outside code. */
export function liveMarkupOf(body: string): string[] {
  const tokens = markdown.parse(body, {}).flatMap((token) => token.children ?? [token]);
  return tokens.flatMap((token) => {
    if (token.type.startsWith('html_')) return token.content.match(/<!-- \S+|<\/?\w+/g) ?? [];
    if (token.type === 'image') return ['<img'];
    if (token.type === 'link_open') return [String(token.attrGet('href'))];
    return token.type === 'text' ? (token.content.match(/@\w+/g) ?? []) : [];
  });
}
