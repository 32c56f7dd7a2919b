import type { Level, Rule } from '../../rules/rule.js';
import type { Snapshot } from '../../source/snapshot.js';
import { folderFiles } from '../folder-files.js';
import { filePattern, type PathTest } from '../patterns.js';

interface EditorConfig {
  readonly isRoot: boolean;
  readonly severities: readonly { matches: PathTest; id: string; severity: string }[];
}

const levelsBySeverity = new Map<string | undefined, Level | 'off'>([
  ['none', 'off'],
  ['silent', 'off'],
  ['do_not_show', 'off'],
  ['hint', 'notice'],
  ['suggestion', 'notice'],
  ['warning', 'warning'],
  ['error', 'error'],
]);

const severityLine = /^(?:dotnet_diagnostic\.([\w-]+)\.severity|resharper_(\w+)_highlighting)\s*[=:]\s*(\w+)/i;

/** ReSharper spells `Unity.NoNullPropagation` as `unity_no_null_propagation` here. */
const comparable = (id: string): string => id.toLowerCase().replace(/[^a-z\d]/g, '');

/** The level that `.editorconfig` files give a rule at a path, under its own id or another tool's. */
export function editorConfigLevels(snapshot: Snapshot): (rule: Rule, path: string) => Level | 'off' | undefined {
  const filesAbove = folderFiles(snapshot, '.editorconfig', parseEditorConfig);
  // Every rule asks about one path, and then the next path comes.
  let last: { path: string; files: ReturnType<typeof filesAbove> } | undefined;
  return (rule, path) => {
    if (last?.path !== path) last = { path, files: filesAbove(path).reverse() };
    if (last.files.every(({ parsed }) => parsed.severities.length === 0)) return undefined;
    const ids = [rule.id, ...(rule.aliases ?? [])].map(comparable);
    for (const { parsed, relativePath } of last.files) {
      const entry = parsed.severities.findLast(({ id, matches }) => ids.includes(id) && matches(relativePath));
      if (entry || parsed.isRoot) return levelsBySeverity.get(entry?.severity);
    }
    return undefined;
  };
}

function parseEditorConfig(lines: readonly string[]): EditorConfig {
  const severities = [];
  let isRoot = false;
  let section: string | undefined;
  let matches: PathTest | undefined;
  for (const line of lines) {
    const header = /^\[(.+)\]/.exec(line);
    const [, roslynId, resharperId, severity] = severityLine.exec(line) ?? [];
    if (header) {
      section = header[1];
      matches = undefined;
    } else if (section === undefined) {
      isRoot ||= /^root\s*=\s*true/i.test(line);
    } else if (severity) {
      matches ??= filePattern(section);
      severities.push({ matches, id: comparable(roslynId ?? resharperId!), severity: severity.toLowerCase() });
    }
  }
  return { isRoot, severities };
}
