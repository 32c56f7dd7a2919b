// The fields of scripts' documents. An asset is read again for them, since its summary keeps no values.
import { addTo, remember } from '../semantics/collections.js';
import { type Model, perModel } from '../semantics/model.js';
import { asBuffer } from './documents.js';
import type { Asset } from './store.js';
import type { Script } from './summary.js';
import { fieldAt, parseValues, type StoredValue } from './values.js';

export interface ScriptDocument {
  readonly asset: Asset;
  readonly script: Script;
}

const parsedOf = perModel(() => new Map<Script, StoredValue | undefined>());

/** The values of each document, read in one batch and kept. Undefined where the asset is no longer available. */
export function valuesOfScripts(model: Model, documents: readonly ScriptDocument[]): (StoredValue | undefined)[] {
  const parsed = parsedOf(model);
  const wanted = new Map<string, Script[]>();
  for (const { asset, script } of documents) if (!parsed.has(script)) addTo(wanted, asset.path, script);
  for (const [path, bytes] of wanted.size > 0 ? model.snapshot.readMany([...wanted.keys()]) : []) {
    for (const script of wanted.get(path)!) {
      const text = bytes && asBuffer(bytes).toString('utf8', script.start, script.end);
      parsed.set(script, text === undefined ? text : fieldAt(parseValues(text, script.line), 'MonoBehaviour'));
    }
  }
  return documents.map(({ script }) => parsed.get(script));
}

/** The same for one document. Those of the same script in the asset are read with it, since they are asked for next. */
export function valuesOfScript(model: Model, asset: Asset, script: Script): StoredValue | undefined {
  const parsed = parsedOf(model);
  if (!parsed.has(script)) {
    const documents = asset.summary.scriptsByGuid.get(script.guid)!.map((script) => ({ asset, script }));
    valuesOfScripts(model, documents);
  }
  return parsed.get(script);
}

const keySets = new WeakMap<Script['keys'], ReadonlySet<string>>();

export function keySetOf({ keys }: Script): ReadonlySet<string> {
  return remember(keySets, keys, () => new Set(keys));
}
