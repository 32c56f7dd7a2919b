import type { Compared, Side } from '../review/finding.js';

/** `Compared the files on disk with origin/main at 1a2b3c4.` */
export function comparedSentence({ base, head }: Compared): string {
  const words = ({ name, commit }: Side): string => {
    if (commit === undefined) return name;
    return commit.startsWith(name) ? commit.slice(0, 7) : `${name} at ${commit.slice(0, 7)}`;
  };
  const isSame = head.commit !== undefined && head.commit === base.commit;
  return `Compared ${words(head)} with ${words(base)}${isSame ? ', which is the same commit' : ''}.`;
}
