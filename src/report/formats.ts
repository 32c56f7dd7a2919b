import type { Analysis } from '../review/finding.js';
import { levelRank } from '../review/levels.js';
import type { Level } from '../rules/rule.js';

export const formats = ['text', 'concise', 'json', 'sarif', 'github'] as const;
export type Format = (typeof formats)[number];

export interface RenderOptions {
  /** For `text` and `concise`. */
  readonly colour?: boolean;
  /** For `sarif` and `github`, whose readers need paths from the repository's root: the way from there, as `Client/`. */
  readonly pathPrefix?: string;
  /** The lowest level to print; by default all. `json` always has all. */
  readonly level?: Level;
  /** For `text`: keep within a few screens. */
  readonly brief?: boolean;
  /** For `text`, `concise` and `json`: counts for each rule, in place of the findings. */
  readonly statistics?: boolean;
}

export async function render(analysis: Analysis, format: Format, options: RenderOptions = {}): Promise<string> {
  const { colour = false, level = 'notice', brief, statistics, pathPrefix } = options;
  const shown = analysis.findings.filter((finding) => levelRank(finding.level) >= levelRank(level));
  switch (format) {
    case 'text':
    case 'concise': {
      const style = statistics ? 'statistics' : format === 'concise' ? format : brief ? 'brief' : 'full';
      return (await import('./text.js')).textReport(analysis, { colour, shown, style });
    }
    case 'json':
      if (!statistics) return (await import('./json.js')).jsonReport(analysis);
      return `${JSON.stringify((await import('./outline.js')).statisticsOf(shown), null, 2)}\n`;
    case 'sarif':
      return (await import('./sarif.js')).sarifReport({ ...analysis, findings: shown }, pathPrefix);
    case 'github':
      return (await import('./workflow-commands.js')).workflowCommands({ ...analysis, findings: shown }, pathPrefix);
  }
}
