import type { Analysis, Evidence, Finding, Fix, Range } from '../review/finding.js';
import { loadRules } from '../rules/registry.js';
import type { Level, Rule } from '../rules/rule.js';
import { fileNameOf } from '../semantics/projects/paths.js';
import { inertJson } from './json.js';
import { escape } from './markdown.js';
import { printable } from './plain.js';
import { rulePage } from './rule-page.js';
import { productVersion } from './version.js';

const sarifLevels: Record<Level, string> = { error: 'error', warning: 'warning', notice: 'note' };

/** SARIF 2.1.0. `pathPrefix` leads from the repository's root to the folder that was analysed. */
export async function sarifReport(analysis: Analysis, pathPrefix = ''): Promise<string> {
  const { findings, skipped, sources, compared } = analysis;
  const rules = await loadRules(findings.map(({ rule }) => rule));
  const artifactAt = (path: string): object => ({
    uri: (pathPrefix + path).split('/').map(encodeURIComponent).join('/'),
    uriBaseId: '%SRCROOT%',
  });
  const resultOf = (finding: Finding): object => ({
    ruleId: finding.rule,
    ruleIndex: rules.findIndex(({ id }) => id === finding.rule),
    level: sarifLevels[finding.level],
    message: messageOf(`${finding.title}. ${finding.message}`, finding.evidence),
    locations: [{ physicalLocation: { artifactLocation: artifactAt(finding.path), region: regionOf(finding) } }],
    relatedLocations: finding.evidence.map(({ path, line, note }, index) => ({
      id: index + 1,
      physicalLocation: { artifactLocation: artifactAt(path), region: { startLine: line } },
      message: messageOf(note),
    })),
    // Code scanning follows an alert by the second key alone.
    partialFingerprints: { 'ghostref/v1': finding.fingerprint, primaryLocationLineHash: `${finding.fingerprint}:1` },
    fixes: finding.fix ? [fixOf(finding.fix, artifactAt(finding.path), sources[finding.path] ?? '')] : undefined,
  });
  const notifications = skipped.map(({ path, reason }) => ({
    level: 'warning',
    message: messageOf(`Skipped ${path}: ${reason}`),
    locations: [{ physicalLocation: { artifactLocation: artifactAt(path) } }],
  }));
  const run = {
    tool: { driver: { name: 'ghostref', version: productVersion(), rules: rules.map(descriptorOf) } },
    columnKind: 'utf16CodeUnits',
    newlineSequences: ['\r\n', '\n', '\r'],
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    results: findings.map(resultOf),
    properties: compared && { compared },
  };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${inertJson(log)}\n`;
}

function descriptorOf(rule: Rule): object {
  const { why, silence, links } = rule.guidance;
  return {
    id: rule.id,
    shortDescription: { text: rule.summary },
    fullDescription: { text: why.trim().split('\n\n')[0] },
    help: { text: `${why.trim()}\n\n${silence.trim()}`, markdown: rulePage(rule) },
    helpUri: links[0].url,
    defaultConfiguration: { level: sarifLevels[rule.levels[0]], enabled: !rule.offByDefault },
    properties: { tags: [rule.family] },
  };
}

/** In a SARIF message `{0}` is a placeholder and `[text](target)` a link. Code scanning shows only linked evidence. */
function messageOf(text: string, evidence: readonly Evidence[] = []): object {
  const links = evidence.map(({ path, line }, index) => {
    return `[${printable(fileNameOf(path)).replace(/[\\[\]]/g, '\\$&')}:${line}](${index + 1})`;
  });
  const whole = (message: string): string =>
    (links.length > 0 ? `${message} See ${links.join(', ')}.` : message).replace(/[{}]/g, '$&$&');
  return { text: whole(printable(text).replaceAll('](', '] (')), markdown: whole(escape(text)) };
}

function regionOf({ line, column, endLine, endColumn }: Range): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function fixOf({ description, safety, edits }: Fix, artifactLocation: object, source: string): object {
  const lineEnd = /\r\n?|\n/.exec(source)?.[0] ?? '\n';
  const replacements = edits.map((edit) => ({
    deletedRegion: regionOf(edit),
    insertedContent: { text: edit.text.replaceAll('\n', lineEnd) },
  }));
  return {
    description: messageOf(description),
    artifactChanges: [{ artifactLocation, replacements }],
    properties: { safety },
  };
}
