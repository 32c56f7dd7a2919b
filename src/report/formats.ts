import type { Analysis } from '../review/finding.js';
import { levelRank } from '../review/levels.js';
import type { Level } from '../rules/rule.js';

export const formats = ['text', 'concise', 'json', 'sarif', 'github', 'gitlab'] as const;
export type Format = (typeof formats)[number];

/** Whether a code host reads the format. It shows every level, and needs paths from the repository's root. */
export function isForCodeHost(format: Format): boolean {
  return format === 'sarif' || format === 'github' || format === 'gitlab';
}

export interface RenderOptions {
  /** For `text` and `concise`. */
  readonly colour?: boolean;
  /** For `text`: longer lines are wrapped between words. By default none is. */
  readonly width?: number;
  /** For `sarif`, `github` and `gitlab`: the path from the repository's root to the project, such as `Client/`. */
  readonly pathPrefix?: string;
  /** The lowest level to print; by default all. `json` always has all. */
  readonly level?: Level;
  /** For `text`: the command that the hints put before `--fix`, if the one that was run cannot take that flag. */
  readonly fixCommand?: string | undefined;
  /** For `text`: keep within a few screens. */
  readonly brief?: boolean;
  /** For `text`, `concise` and `json`: counts for each rule, in place of the findings. */
  readonly statistics?: boolean;
}

export async function render(analysis: Analysis, format: Format, options: RenderOptions = {}): Promise<string> {
  const { colour = false, level = 'notice', width = Infinity, brief, statistics, pathPrefix, fixCommand } = options;
  const shown = analysis.findings.filter((finding) => levelRank(finding.level) >= levelRank(level));
  switch (format) {
    case 'text':
    case 'concise': {
      const style = statistics ? 'statistics' : format === 'concise' ? format : brief ? 'brief' : 'full';
      return (await import('./text.js')).textReport(analysis, {
        colour,
        shown,
        style,
        fixCommand,
        width: format === 'text' ? width : Infinity,
      });
    }
    case 'json':
      if (!statistics) return (await import('./json.js')).jsonReport(analysis);
      return `${JSON.stringify((await import('./outline.js')).statisticsOf(shown), null, 2)}\n`;
    case 'sarif':
      return (await import('./sarif.js')).sarifReport({ ...analysis, findings: shown }, pathPrefix);
    case 'github':
      return (await import('./workflow-commands.js')).workflowCommands({ ...analysis, findings: shown }, pathPrefix);
    case 'gitlab':
      return (await import('./gitlab.js')).gitlabReport(shown, pathPrefix);
  }
}
