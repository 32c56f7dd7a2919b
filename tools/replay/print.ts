import type { Comment, Replayed } from './replay.js';

/** The history is untrusted, so its control characters never reach the terminal. */
function print(line: string): void {
  console.log(line.replace(/(?!\t)\p{Cc}/gu, '\uFFFD'));
}

export function printComments({ sha, subject }: Replayed, comments: readonly Comment[], mark = ''): void {
  for (const { rule, level, path, line, title, message, evidence, fix, excerpt } of comments) {
    print(`${mark}${sha.slice(0, 10)} ${subject}`);
    print(`${path}:${line} ${level} ${rule}: ${title}`);
    print(`  ${message}`);
    excerpt.forEach((text) => print(`  ${text}`));
    evidence.forEach((item) => print(`  ${item.path}:${item.line} ${item.note}`));
    if (fix) print(`  fix (${fix.safety}): ${fix.description}: ${JSON.stringify(fix.edits.map(({ text }) => text))}`);
    print('');
  }
}

/** The comments of `one` that `other` does not make at the same level. */
export function onlyIn(one: Replayed, other: Replayed): Comment[] {
  const keyOf = ({ rule, level, path, line }: Comment): string => [rule, level, path, line].join();
  const known = new Set(other.comments.map(keyOf));
  return one.comments.filter((comment) => !known.has(keyOf(comment)));
}

export function printTotals(results: readonly Replayed[]): void {
  const comments = results.flatMap((result) => result.comments);
  const quiet = results.filter((result) => result.comments.length === 0).length;
  const partial = results.filter((result) => result.skipped.length > 0).length;
  print(
    `${results.length} commits, ${quiet} without a comment, ${partial} with skipped files; ${comments.length} comments`,
  );
  for (const rule of [...new Set(comments.map((comment) => comment.rule))].sort()) {
    print(`${String(comments.filter((comment) => comment.rule === rule).length).padStart(5)} ${rule}`);
  }
}
