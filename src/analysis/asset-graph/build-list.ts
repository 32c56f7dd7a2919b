// The scenes that a project builds.
import { asBuffer } from '../../assets/documents.js';
import { unquote } from '../../assets/scalars.js';
import { fieldAt, parseValues, type StoredValue } from '../../assets/values.js';
import { memoized, type Model } from '../../semantics/model.js';
import { ownersOf } from './references.js';

export interface ListedScene {
  /** The file that lists it, and the line of its path there. */
  readonly list: string;
  readonly line: number;
  /** As it is written: from the project's folder. */
  readonly path: string;
  readonly guid: string | undefined;
  readonly isEnabled: boolean;
}

export function buildListPath(project: string): string {
  return `${project}ProjectSettings/EditorBuildSettings.asset`;
}

/** The entries of the build list or of a build profile; none if it cannot be read. */
export const scenesListedIn = memoized(({ snapshot }, list: string): readonly ListedScene[] => {
  const bytes = snapshot.read(list);
  const documents = parseValues(bytes ? asBuffer(bytes).toString('utf8') : '').fields?.values() ?? [];
  const entries = [...documents].flatMap((document) => fieldAt(document, 'm_Scenes')?.items ?? []);
  return entries.flatMap((entry) => {
    const field = (key: string): StoredValue | undefined => fieldAt(entry, key) ?? fieldAt(entry, `m_${key}`);
    const [path, guid] = [field('path'), field('guid')?.text];
    if (!path) return [];
    const isEnabled = field('enabled')?.text !== '0';
    return {
      list,
      line: path.line,
      path: unquote(path.text),
      guid: /[^0]/.test(guid ?? '') ? guid : undefined,
      isEnabled,
    };
  });
});

/** The scene's file. Unity follows the guid of one that was moved. */
export function fileOfScene(model: Model, project: string, { list, path, guid }: ListedScene): string | undefined {
  if (model.snapshot.entry(project + path)) return project + path;
  return guid && ownersOf(model, guid, list).find((owner) => model.snapshot.entry(owner));
}
