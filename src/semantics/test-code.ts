import type { Attribute, Node, SourceFile } from '../syntax/tree.js';
import { walk } from '../syntax/walk.js';
import { importsAny } from './mentions.js';
import { memoized, type Model } from './model.js';
import { usesIn } from './references.js';

const frameworks = ['NUnit.Framework', 'UnityEngine.TestTools', 'Xunit', 'Microsoft.VisualStudio.TestTools'];
const frameworkAttribute = /Test|SetUp|TearDown|^Fact|^Theory/;

/** An IDE adds `using NUnit.Framework;` to game code by mistake, for its `List`, so the `using` alone proves nothing. */
const usesTestFramework = memoized((_model, file: SourceFile): boolean => {
  if (!importsAny(file, frameworks)) return false;
  const attributes: Attribute[] = [];
  walk(file.root, (node) => (node.kind === 'attribute' ? attributes.push(node) : node.kind !== 'block'));
  return (
    /Test|\btests?\b/.test(file.path) ||
    attributes.some(({ type }) => type.kind === 'namedType' && frameworkAttribute.test(type.name)) ||
    usesIn(file.root, 'Assert').some(({ parent }) => parent?.kind === 'member')
  );
});

/** Whether the node is in a test assembly, or in a file that uses a test framework. */
export function isTestCode(model: Model, { file }: Node): boolean {
  return model.assemblyOf(file.path).isTest || usesTestFramework(model, file);
}
