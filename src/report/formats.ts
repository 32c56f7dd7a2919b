import type { Analysis } from '../review/finding.js';

export const formats = ['text', 'json', 'sarif', 'github'] as const;
export type Format = (typeof formats)[number];

export interface RenderOptions {
  /** For `text`. */
  readonly colour?: boolean;
  /** For `sarif` and `github`, whose readers need paths from the repository's root: the way from there, as `Client/`. */
  readonly pathPrefix?: string;
}

export async function render(analysis: Analysis, format: Format, options: RenderOptions = {}): Promise<string> {
  switch (format) {
    case 'text':
      return (await import('./text.js')).textReport(analysis, options.colour ?? false);
    case 'json':
      return (await import('./json.js')).jsonReport(analysis);
    case 'sarif':
      return (await import('./sarif.js')).sarifReport(analysis, options.pathPrefix);
    case 'github':
      return (await import('./workflow-commands.js')).workflowCommands(analysis, options.pathPrefix);
  }
}
