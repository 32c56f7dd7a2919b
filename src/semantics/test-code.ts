import type { Node, SourceFile } from '../syntax/tree.js';
import { memoized, type Model } from './model.js';

const testFrameworks = /\busing (NUnit\.Framework|UnityEngine\.TestTools|Xunit|Microsoft\.VisualStudio\.TestTools)\b/;
const usesTestFramework = memoized((_model, file: SourceFile) => testFrameworks.test(file.text));

/** Whether the node is in a test assembly, or in a file that uses a test framework. */
export function isTestCode(model: Model, { file }: Node): boolean {
  return model.assemblyOf(file.path).isTest || usesTestFramework(model, file);
}
