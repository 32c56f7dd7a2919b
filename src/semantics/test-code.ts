import type { Node, SourceFile } from '../syntax/tree.js';
import { memoized, type Model } from './model.js';

const testFrameworks = /\busing (NUnit\.Framework|UnityEngine\.TestTools|Xunit|Microsoft\.VisualStudio\.TestTools)\b/;
/** An IDE adds `using NUnit.Framework;` to game code by mistake, for its `List`. */
const testWords = /[[,]\s*(\w*Test\w*|\w*SetUp|\w*TearDown|Fact|Theory)\s*[\](,]|Assert\./;
const usesTestFramework = memoized(
  (_model, { path, text }: SourceFile) =>
    testFrameworks.test(text) && (testWords.test(text) || /Test|\btests?\b/.test(path)),
);

/** Whether the node is in a test assembly, or in a file that uses a test framework. */
export function isTestCode(model: Model, { file }: Node): boolean {
  return model.assemblyOf(file.path).isTest || usesTestFramework(model, file);
}
