// Goes through the assets of a change. Whatever fails costs only its own asset.
import { toldSuffixes, yamlSuffixes } from '../../assets/links.js';
import { absent, kindOf } from '../../assets/formats.js';
import { type SceneGraph, sceneGraphOf } from '../../assets/scene-graph/index.js';
import { storeOf } from '../../assets/store.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Model } from '../../semantics/model.js';
import { endsWithAny } from '../../source/paths.js';
import type { FileChange } from '../../source/snapshot.js';
import { type ChangedField, ChangeLog } from './change-log.js';
import type { AssetDiff, ChangedAsset } from './changes.js';
import { changedDocuments } from './documents.js';
import { Edits } from './edits.js';
import { excerptsOf, isHuge } from './excerpts.js';
import { Pairing } from './pairing.js';
import { reachOf } from './reach.js';
import { describeAsset, listUnpaired, listWholeAsset } from './structure.js';

export interface DiffOptions {
  /** The most changes to keep for one asset. */
  readonly limit?: number | undefined;
  /** Lists what is otherwise counted or summed up, and the content of added and deleted assets. */
  readonly inFull?: boolean | undefined;
  /** Whether to list what became of each changed document. */
  readonly listsDocuments?: boolean | undefined;
  /** Asked before each asset. Once it gives a reason, the rest are listed with it. */
  readonly stop?: (() => string | undefined) | undefined;
}

const batchSize = 200;

type Sides = Omit<ChangeContext, 'report'>;
type Outcome = Partial<ChangedAsset> & { readonly fields?: readonly ChangedField[] };

export function diffAssets(sides: Sides, options: DiffOptions = {}): AssetDiff {
  const pathOf = ({ basePath, headPath }: FileChange): string => headPath ?? basePath!;
  const changes = sides.changes.filter((change) => endsWithAny(pathOf(change), yamlSuffixes));
  const told = changes.filter((change) => endsWithAny(pathOf(change), toldSuffixes));
  const isEdited = ({ basePath, headPath }: FileChange): boolean =>
    !basePath || !headPath || sides.base.snapshot.entry(basePath)!.id !== sides.model.snapshot.entry(headPath)!.id;

  const outcomes = told.map((change, index): Outcome => {
    const reason = options.stop?.();
    if (reason === undefined && index % batchSize === 0) {
      const batch = told.slice(index, index + batchSize).filter(isEdited);
      attempt(() => readAhead(sides, batch));
    }
    if (!isEdited(change)) return { status: 'moved' };
    if (reason !== undefined) return { unreadable: reason };
    return attempt(() => compare(...versionsOf(sides, change), options));
  });
  // Reach comes last: it reads the whole project.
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

function readAhead({ base, model }: Sides, changes: readonly FileChange[]): Outcome {
  for (const [side, key] of [
    [base, 'basePath'],
    [model, 'headPath'],
  ] as const) {
    const assets = storeOf(side).load(
      changes.flatMap((change) => change[key] ?? []).filter((path) => !isHuge(side, path)),
    );
    storeOf(side).preload(assets.map(({ path }) => path));
  }
  return {};
}

type Version = SceneGraph | string | undefined;

function versionsOf({ base, model }: Sides, { basePath, headPath }: FileChange): [Version, Version] {
  const excerpts =
    basePath && headPath && isHuge(model, headPath) ? excerptsOf(base, basePath, model, headPath) : undefined;
  return excerpts ?? [basePath && open(base, basePath), headPath && open(model, headPath)];
}

/** The graph, or why the file cannot be read. */
function open(model: Model, path: string): SceneGraph | string {
  const graph = sceneGraphOf(model, path);
  if (graph && storeOf(model).contentOf(path)) return graph;
  const { cause, reason } = storeOf(model).unreadable.get(path) ?? absent;
  // Unity saves lighting, terrain and navigation data in binary whatever the settings say.
  return cause === 'binary' && kindOf(path) === 'data' ? 'it is binary data' : reason;
}

function compare(base: Version, head: Version, { limit = Infinity, inFull = false }: DiffOptions): Outcome {
  if (typeof head === 'string') return { unreadable: head };
  if (typeof base === 'string') return head ? { unreadable: `in its old version, ${base}` } : {};
  if (!base || !head) {
    const log = new ChangeLog(inFull);
    if (inFull) listWholeAsset(log, (head ?? base)!, head ? 'head' : 'base');
    const { changes, omitted } = log.finish(limit);
    return { note: describeAsset((head ?? base)!), changes, omitted };
  }
  const damaged = [head, base].find(({ asset }) => asset.summary.damage.some(({ kind }) => kind === 'doubled'));
  if (damaged) return { unreadable: `two documents${damaged === head ? '' : ' of its old version'} have the same id` };

  const documents = changedDocuments(base, head);
  const pairing = new Pairing(base, head, documents);
  const log = new ChangeLog(inFull, (object) => pairing.counterpartOf(object));
  listUnpaired(log, pairing.added, 'head');
  listUnpaired(log, pairing.removed, 'base');
  new Edits(log, pairing).compareAll(documents.edited);
  for (const [graph, ids] of [
    [head, [...documents.added, ...documents.edited]],
    [base, documents.removed],
  ] as const) {
    for (const id of ids) {
      // A stripped document comes and goes with its instance.
      const instance = graph.instances.get(graph.asset.summary.standIns.get(id)?.instance ?? 0n);
      if (instance && !pairing.counterpartOf(instance.root)) log.cover(id);
      else log.settle(id);
    }
  }
  return { ...log.finish(limit), fields: log.fields };
}
