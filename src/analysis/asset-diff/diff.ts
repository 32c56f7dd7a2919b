// Goes through the assets of a change. Whatever fails costs only its own asset.
import { toldSuffixes, yamlSuffixes } from '../../assets/links.js';
import { refuseSize } from '../../assets/formats.js';
import type { AssetDocument } from '../../assets/documents.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Model } from '../../semantics/model.js';
import { endsWithAny } from '../../source/paths.js';
import type { FileChange } from '../../source/snapshot.js';
import { type AssetFile, openAsset } from './asset-file.js';
import type { AssetDiff, ChangedAsset } from './changes.js';
import { Edit } from './edits.js';
import { locate } from './hierarchy.js';
import { pairDocuments } from './pairing.js';
import { reachOf } from './reach.js';
import { type ChangedField, Story } from './story.js';
import { describeAsset, tellUnpaired } from './structure.js';

export interface DiffOptions {
  /** The most changes to keep for one asset. */
  readonly limit?: number | undefined;
  /** Whether to list what became of each changed document. */
  readonly listsDocuments?: boolean | undefined;
  /** Asked before each asset. Once it gives a reason, the rest are listed with it. */
  readonly stop?: (() => string | undefined) | undefined;
}

type Sides = Omit<ChangeContext, 'report'>;
type Outcome = Partial<ChangedAsset> & { readonly fields?: readonly ChangedField[] };

export function diffAssets(sides: Sides, options: DiffOptions = {}): AssetDiff {
  const pathOf = ({ basePath, headPath }: FileChange): string => headPath ?? basePath!;
  const changes = sides.changes.filter((change) => endsWithAny(pathOf(change), yamlSuffixes));
  const told = changes.filter((change) => endsWithAny(pathOf(change), toldSuffixes));
  const isEdited = ({ basePath, headPath }: FileChange): boolean =>
    !basePath || !headPath || sides.base.snapshot.entry(basePath)!.id !== sides.model.snapshot.entry(headPath)!.id;
  const edited = told.filter(isEdited);
  const openOld = opener(
    sides.base,
    edited.flatMap(({ basePath }) => basePath ?? []),
  );
  const openNew = opener(
    sides.model,
    edited.flatMap(({ headPath }) => headPath ?? []),
  );

  const outcomes = told.map((change): Outcome => {
    const { basePath, headPath } = change;
    if (!isEdited(change)) return { status: 'moved' };
    const reason = options.stop?.();
    if (reason !== undefined) return { unreadable: reason };
    return attempt(() => compare(basePath && openOld(basePath), headPath && openNew(headPath), options));
  });
  // Reach comes last: it reads the whole project, and the changed files have been let go by then.
  const assets = told.map((change, index): ChangedAsset => {
    const { basePath, headPath } = change;
    const { fields = [], documents, ...outcome } = outcomes[index]!;
    const path = pathOf(change);
    const carries = !!outcome.changes?.length && !path.endsWith('.unity') && options.stop?.() === undefined;
    return {
      path,
      status: basePath && headPath ? 'modified' : headPath ? 'added' : 'deleted',
      basePath: basePath === path ? undefined : basePath,
      changes: [],
      omitted: 0,
      folded: {},
      ...outcome,
      reach: carries ? attempt(() => ({ reach: reachOf(sides.model, path, fields) })).reach : undefined,
      documents: options.listsDocuments ? documents : undefined,
    };
  });
  return { assets, others: changes.map(pathOf).filter((path) => !endsWithAny(path, toldSuffixes)) };
}

function attempt(run: () => Outcome): Outcome {
  try {
    return run();
  } catch (error) {
    return { unreadable: `the comparison failed: ${error instanceof Error ? error.message : String(error)}` };
  }
}

/** Reads in batches, so the files must be asked for in their order. */
function opener(model: Model, paths: readonly string[]): (path: string) => AssetFile | string {
  const wanted = new Set(paths.filter((path) => !refuseSize(model.snapshot.sizeOf(path))));
  const contents = model.snapshot.readMany([...wanted])[Symbol.iterator]();
  return (path) => {
    let next = wanted.has(path) ? contents.next() : undefined;
    while (next && !next.done && next.value[0] !== path) next = contents.next();
    return openAsset(model, path, next && !next.done ? next.value[1] : undefined);
  };
}

function compare(
  base: AssetFile | string | undefined,
  head: AssetFile | string | undefined,
  { limit = Infinity }: DiffOptions,
): Outcome {
  if (typeof head === 'string') return { unreadable: head };
  if (typeof base === 'string') return head ? { unreadable: `in its old version, ${base}` } : {};
  if (!base || !head) return { note: describeAsset((head ?? base)!) };
  if (base.hasDoubledId || head.hasDoubledId) {
    return { unreadable: `two documents${head.hasDoubledId ? '' : ' of its old version'} have the same id` };
  }

  const story = new Story();
  const { pairs, removed, added, newIds } = pairDocuments(base, head);
  tellUnpaired(story, head, added, 'head');
  // What is applied to a prefab leaves a stand-in with its id.
  const isApplied = ({ id, classId, isStripped }: AssetDocument): boolean =>
    !isStripped && head.documents.get(id)?.classId === classId && !!locate(head, id);
  tellUnpaired(story, base, removed, 'base', isApplied);
  const versions = {
    base,
    head,
    newIds,
    haveSameObjects: [...added, ...removed].every(({ isStripped }) => isStripped),
  };
  for (const [before, after] of pairs) new Edit(story, versions, before, after).tell();
  return { ...story.finish(limit), fields: story.fields };
}
