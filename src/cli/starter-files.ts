// What `ghostref init` writes.
import { sep } from 'node:path';
import type { Imported } from '../review/finding.js';

export function settingsFile(imported: readonly Imported[]): string {
  const entries = imported.map(
    ({ path, reason }) => `  - ${JSON.stringify(patternFor(path))} # ${reason.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}`,
  );
  const ignore =
    entries.length > 0
      ? `# These look imported, so they are not checked. If one is yours, move it to \`include\`.\nignore:\n${entries.join('\n')}`
      : '# Folders of imported code, which are not checked.\nignore: []';
  return `# Settings for ghostref. Pull requests are reviewed with the version on the default branch.

# The lowest level that fails the check: error, warning, notice or never.
fail-on: error

# Whether a review that could not finish, as when Git LFS is down, blocks the merge: fail or neutral.
incomplete: fail

${ignore}
include: []

# A level, on or off for a rule or a family. \`ghostref rules\` lists them.
# rules:
#   frame: off
`;
}

/** `?` stands in for the characters that mean something in a pattern. */
function patternFor(path: string): string {
  return `/${path.replace(/[*[\]{}\\!]/g, '?')}`;
}

export function workflowFile(action: string): string {
  return `name: ghostref
on:
  pull_request:
    types: [opened, reopened, synchronize, ready_for_review, edited] # \`edited\` covers a new base branch
  merge_group:

concurrency:
  group: ghostref-\${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: true

permissions:
  contents: read # \`write\` lets it resolve the threads of fixed findings
  pull-requests: write

jobs:
  review:
    runs-on: ubuntu-latest
    steps:
      - uses: ${action}
`;
}

/** It prefers an installed `ghostref`, and otherwise runs `program`, the copy that wrote it. */
export function hookScript(node: string, program: string): string {
  return `#!/bin/sh
# Reviews each commit with ghostref. \`git commit --no-verify\` skips it.
command -v ghostref >/dev/null && exec ghostref review --staged

program=${shellPath(program)}
node=${shellPath(node)}
[ -x "$node" ] || node=node
[ -f "$program" ] && exec "$node" "$program" review --staged

echo "ghostref is not on the PATH, and no longer at $program. Install it, or delete $0." >&2
exit 1
`;
}

/** Git's shell on Windows takes forward slashes. */
function shellPath(path: string): string {
  return `'${path.split(sep).join('/').replaceAll("'", `'\\''`)}'`;
}
