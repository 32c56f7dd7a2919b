import { groupBy } from '../../src/source/group.js';
import type { Comment } from './comment.js';
import type { Replayed } from './replay.js';

/** The history is untrusted, so its control characters never reach the terminal. */
export function print(line: string): void {
  console.log(line.replace(/(?!\t|^\n)\p{Cc}/gu, '\uFFFD'));
}

/** Without the targets of links into the commit, and the folded text that all comments of a rule share. */
function readable(text: string): string[] {
  return text
    .replace(/\n\n<details>[^]*?<\/details>/g, '')
    .replace(/\[(`[^\n]*?`|\d+)\]\(\/blob\/[^)]*\)/g, '$1')
    .split('\n');
}

export function printComments({ subject }: Replayed, comments: readonly Comment[], mark = ''): void {
  for (const { id, path, line, text, findings, fate } of comments) {
    print(`${mark}${id} ${subject}`);
    print(`${line === null ? `${path} (file comment)` : `${path}:${line}`}${fate ? `, later ${fate}` : ''}`);
    [...findings[0]!.excerpt, '', ...readable(text)].forEach((row) => print(`  ${row}`.trimEnd()));
    print('');
  }
}

export function printListed({ sha, subject, listed }: Replayed): void {
  if (listed.length === 0) return;
  print(`${sha.slice(0, 10)} ${subject}`);
  print("Only in the review's body:");
  listed.forEach(({ path, line, level, rule, title }) => print(`  ${path}:${line} ${level} ${rule}: ${title}`));
  print('');
}

/** The comments of `one` that `other` does not make at the same place and level. */
export function onlyIn(one: Replayed, other: Replayed): Comment[] {
  const keyOf = ({ rule, level, path, line }: Comment): string => [rule, level, path, line].join();
  const known = new Set(other.comments.map(keyOf));
  return one.comments.filter((comment) => !known.has(keyOf(comment)));
}

export function printTotals(results: readonly Replayed[]): void {
  const comments = results.flatMap((result) => result.comments);
  const quiet = results.filter((result) => result.comments.length === 0).length;
  const partial = results.filter((result) => result.skipped.length > 0).length;
  const onFiles = comments.filter(({ line }) => line === null).length;
  const listed = results.flatMap((result) => result.listed).length;
  print(`${results.length} reviews, ${quiet} without a comment, ${partial} with skipped files`);
  print(`${comments.length} comments${removedOf(comments)}, ${onFiles} on files; ${listed} findings only in a body`);
  for (const [rule, group] of [...groupBy(comments, (comment) => comment.rule)].sort(([a], [b]) => (a < b ? -1 : 1))) {
    print(`${String(group.length).padStart(5)} ${rule}${removedOf(group)}`);
  }
}

function removedOf(comments: readonly Comment[]): string {
  const known = comments.filter(({ fate }) => fate === 'removed' || fate === 'kept');
  return known.length > 0
    ? ` (${known.filter(({ fate }) => fate === 'removed').length} of ${known.length} later removed)`
    : '';
}
