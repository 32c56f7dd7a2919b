// What `ghostref init` writes.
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
    types: [opened, reopened, synchronize, ready_for_review]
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

export const hookScript = `#!/bin/sh
exec ghostref review --staged
`;
