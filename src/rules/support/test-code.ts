import type { Model } from '../../semantics/model.js';
import type { Node } from '../../syntax/tree.js';

const testFrameworks =
  /^\s*using\s+(NUnit\.Framework|UnityEngine\.TestTools|Xunit|Microsoft\.VisualStudio\.TestTools)\b/m;

/** Whether the node is in a test assembly, or in a file that uses a test framework. */
export function isTestCode(model: Model, { file }: Node): boolean {
  return model.assemblyOf(file.path).isTest || testFrameworks.test(file.text);
}
