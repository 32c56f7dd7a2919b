// From a line of an asset to the C# that declares what is stored there.
import { memoized, type Model } from '../semantics/model.js';
import { baseChain } from '../semantics/types.js';
import { endsWithAny } from '../source/paths.js';
import type { Node } from '../syntax/tree.js';
import { asBuffer, linesOfScripts } from './documents.js';
import { assetSuffixes, refuseContent } from './formats.js';
import { sceneGraphOf } from './scene-graph/index.js';
import { scriptClassOf } from './scripts.js';
import { type Asset, storeOf } from './store.js';

/** The field, if the line lies in one, and the script's class. Nothing outside the documents of our own scripts. */
export function declarationsAt(model: Model, path: string, line: number): Node[] {
  if (!endsWithAny(path, assetSuffixes)) return [];
  if (!storeOf(model).isLoaded(path) && !mayLieInScript(model, path)(line)) return [];
  const asset = storeOf(model).get(path);
  const script = asset && lastStartingBy(scriptsInOrder(model, asset), line);
  const type = script && scriptClassOf(model, script.guid, path);
  const key = type && sceneGraphOf(model, path)!.find(script.id)?.fieldNameAt(line);
  if (!type || key === undefined) return [];
  const name = key.replace(/^<(.*)>k__BackingField$/, '$1');
  const member = baseChain(type).flatMap((each) => each.membersNamed(name))[0];
  return [...(member?.declaration ? [member.declaration] : []), ...type.declarations];
}

/** Summing up a scene costs many times as much as finding the lines of its scripts' documents. */
const mayLieInScript = memoized(({ snapshot }, path: string): ((line: number) => boolean) => {
  const [[, content] = []] = snapshot.readMany([path]);
  const bytes = content && asBuffer(content);
  if (!bytes || refuseContent(bytes)) return () => true;
  const spans = linesOfScripts(bytes);
  return (line) => line < (lastStartingBy(spans, line)?.nextLine ?? 0);
});

const scriptsInOrder = memoized((_, { summary }: Asset) =>
  [...summary.scriptsByGuid.values()].flat().sort((a, b) => a.line - b.line),
);

function lastStartingBy<Item extends { line: number }>(scripts: readonly Item[], line: number): Item | undefined {
  let [low, high] = [0, scripts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (scripts[middle]!.line <= line) low = middle + 1;
    else high = middle;
  }
  return scripts[low - 1];
}
