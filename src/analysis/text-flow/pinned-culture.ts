// A program that fixes its culture when it starts has none of the culture hazards.
import { nodesMentioning } from '../../semantics/mentions.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { projectProperty } from '../../semantics/projects/build-properties.js';
import { valuesOf, variableOf } from '../../semantics/variables.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import type { Assignment, Expression, MethodDeclaration, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { constantText } from './formats.js';

const cultureProperties = ['CurrentCulture', 'DefaultThreadCurrentCulture'];
const startUpMethods = new Set(['Main', 'Awake', 'Start', 'OnEnable', 'OnStartup', 'Application_Start', 'Configure']);
const startUpAttribute = /InitializeOnLoad|ModuleInitializer/;
const maxCallDepth = 3;

/** Whether the code at `node` runs under a culture that the project chose, whatever the device's is. */
export function isCulturePinned(model: Model, node: Node): boolean {
  if (isPinnedAtStartUp(model, node.file.path)) return true;
  const method = ancestor(node, 'method');
  const earlier = cultureAssignments(model).filter(
    (assignment) =>
      assignment.start < node.start && assignment.file === node.file && ancestor(assignment, 'method') === method,
  );
  return earlier.length > 0 && isFixedCulture(model, earlier.at(-1)!.right);
}

const isPinnedAtStartUp = memoized((model: Model, path: string): boolean => {
  if (projectProperty(model, path, 'InvariantGlobalization') === 'true') return true;
  const assembly = model.assemblyOf(path);
  return startUpPins(model).some((pin) => {
    const pinning = model.assemblyOf(pin.file.path);
    if (pinning.isTest) return pinning.name === assembly.name;
    return pinning.unityProject === assembly.unityProject && pinning.isEditor === assembly.isEditor;
  });
});

const cultureAssignments = perModel((model): Assignment[] => {
  const paths = new Set(cultureProperties.flatMap((name) => model.pathsMentioning(name)));
  const test = (text: string): boolean => /CurrentCulture\s*=(?!=)/.test(text);
  return nodesMentioning(model, paths, { kind: 'assignment', word: 'CurrentCulture', test }).filter(
    ({ left }) => left.kind === 'member' && cultureProperties.includes(left.name),
  );
});

const startUpPins = perModel((model): Assignment[] => {
  const assignments = cultureAssignments(model);
  const [fixed, varying] = [true, false].map((wanted) =>
    assignments.filter(({ right }) => isFixedCulture(model, right) === wanted),
  ) as [Assignment[], Assignment[]];
  const isUndone = (pin: Assignment): boolean =>
    varying.some((other) => ancestor(other, 'type') === ancestor(pin, 'type'));
  return fixed.filter(
    (pin) => !isUndone(pin) && (textOf(pin.left).includes('DefaultThread') || runsAtStartUp(model, pin, 0)),
  );
});

/** Whether the expression is the invariant culture, or one that the code names. */
function isFixedCulture(model: Model, expression: Expression, depth = 0): boolean {
  if (depth > maxCallDepth) return false;
  const value = unwrap(expression);
  if (value.kind === 'member' && value.name === 'InvariantCulture') return true;
  if (value.kind === 'assignment') return isFixedCulture(model, value.right, depth + 1);
  if (value.kind === 'new' || value.kind === 'invocation') {
    const [name] = value.args;
    return !!name && constantText(model, name.expression) !== undefined && /^new\b|Culture/.test(textOf(value));
  }
  const variable = variableOf(model, value);
  const values = variable ? valuesOf(model, variable) : [];
  return values.length > 0 && values.every((each) => isFixedCulture(model, each, depth + 1));
}

function runsAtStartUp(model: Model, node: Node, depth: number): boolean {
  const method = ancestor(node, 'method');
  if (!method) return ancestor(node, 'type') === undefined;
  if (isStartUpMethod(method)) return true;
  const symbol = depth < maxCallDepth && method.form === 'method' ? model.declaredSymbol(method) : undefined;
  return !!symbol && model.referencesTo(symbol).some((call) => runsAtStartUp(model, call, depth + 1));
}

function isStartUpMethod({ form, name, modifiers, attributes }: MethodDeclaration): boolean {
  if (form === 'constructor') return modifiers.includes('static') || name === 'App' || name === 'Startup';
  return startUpMethods.has(name) || attributes.some(({ type }) => startUpAttribute.test(textOf(type)));
}
