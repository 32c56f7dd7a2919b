// Annotations are plain text: GitHub renders no Markdown in them.
import type { Analysis, Finding } from '../../review/finding.js';
import type { SettingsProblem } from '../../review/settings/settings.js';
import type { Links } from '../comments/links.js';
import { sourceOf } from '../comments/source-text.js';
import { clip } from '../comments/wording.js';
import { findingId, ignoreCommand } from '../marks/command.js';

export interface Annotation {
  path: string;
  start_line: number;
  end_line: number;
  start_column?: number;
  end_column?: number;
  annotation_level: 'notice' | 'warning' | 'failure';
  title: string;
  message: string;
}

export const mostAnnotations = 500;

export function annotateFinding(finding: Finding, analysis: Analysis, links: Links): Annotation {
  const { path, line, column, endLine, endColumn, level, fix } = finding;
  const source = sourceOf(analysis, path);
  const hasColumns = line === endLine && source.gitLine(line) === line;
  const message = [
    finding.message,
    ...finding.evidence.map((each) => `${each.path}:${each.line}: ${each.note}`),
    ...(fix ? [`Fix: ${fix.description}`] : []),
    `To dismiss it, comment on the pull request: ${ignoreCommand(findingId(finding))}`,
    `Guidance: ${links.guidanceUrl(finding)}`,
  ];
  return {
    path,
    start_line: source.gitLine(line),
    end_line: source.gitLine(endLine),
    ...(hasColumns && { start_column: column, end_column: Math.max(column, endColumn - 1) }),
    annotation_level: level === 'error' ? 'failure' : level,
    title: `${clip(finding.title, 200)} (${finding.rule})`,
    message: clip(message.join('\n'), 10_000),
  };
}

export function annotateProblem({ line, message }: SettingsProblem, path: string): Annotation {
  const lines = { start_line: Math.max(line, 1), end_line: Math.max(line, 1) };
  return {
    path,
    ...lines,
    annotation_level: 'failure',
    title: 'Invalid settings',
    message: clip(message, 2000),
  };
}
