import { claimsOf } from '../../analysis/lifetime/index.js';
import { mainThreadUsesIn } from '../../analysis/threads/index.js';
import { apiName, callEvidence, through } from '../../diagnostics/call-paths.js';
import { functionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { isNamed } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Invocation, Node, ObjectCreation } from '../../syntax/tree.js';
import { code, defineRule, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'unity-api-off-main-thread',
  family: 'startup',
  summary: 'Engine API is reached from a task, a thread, a timer or a finalizer',
  levels: ['error', 'warning'],
  guidance: {
    why: `Nearly all of the engine's API works only on the main thread. Elsewhere it throws a \`UnityException\` in the editor and in development builds, and a task swallows that unless someone awaits it. Release builds may skip the check and corrupt state instead. Read what you need before you start the work, and apply the result after the \`await\`, which resumes on the main thread.`,
    bad: `using System.IO;
using System.Threading.Tasks;
using UnityEngine;

public static class Saves
{
    public static Task Write(string json)
    {
        return Task.Run(() => File.WriteAllText(Application.persistentDataPath + "/save", json));
    }
}
`,
    good: `using System.IO;
using System.Threading.Tasks;
using UnityEngine;

public static class Saves
{
    public static Task Write(string json)
    {
        string path = Application.persistentDataPath + "/save";
        return Task.Run(() => File.WriteAllText(path, json));
    }
}
`,
    silence:
      'It is an error when the call always happens, and a warning when it depends on a branch. Thread-safe API and the first filling of a static cache are left alone, and so is work that is handed back to the main thread, by a callback or by an `await`.',
    links: [
      {
        title: 'Awaitable completion and continuation',
        url: 'https://docs.unity3d.com/Manual/async-awaitable-continuations.html',
      },
    ],
  },
  visit: {
    invocation(node, context) {
      if (starterNames.has(calleeName(node) ?? '')) checkStart(node, context);
    },
    new(node, context) {
      if (node.args.length > 0 && (!node.type || /(Thread|Timer)$/.test(textOf(node.type)))) checkStart(node, context);
    },
    assignment(node, context) {
      if (node.operator !== '+=' || node.left.kind !== 'member' || node.left.name !== 'Elapsed') return;
      if (isNamed(context.model.typeOf(node.left.target), 'System.Timers.Timer'))
        checkDelegate(node.right, 'A `Timer`', context);
    },
    method(node, context) {
      if (node.form === 'destructor') checkBody(node, node, 'The garbage collector', context);
    },
  },
});

/** What runs its delegates on another thread, by type and method. */
const starters = new Map([
  ['System.Threading.Tasks.Task', ['Run']],
  ['System.Threading.Tasks.TaskFactory', ['StartNew']],
  ['System.Threading.Tasks.Parallel', ['For', 'ForEach', 'Invoke']],
  ['System.Threading.ThreadPool', ['QueueUserWorkItem']],
  ['System.Threading.Thread', ['.ctor']],
  ['System.Threading.Timer', ['.ctor']],
  ['Cysharp.Threading.Tasks.UniTask', ['Run', 'RunOnThreadPool']],
]);
const starterNames = new Set([...starters.values()].flat());

function checkStart(node: Invocation | ObjectCreation, context: RuleContext): void {
  const method = context.model.callOf(node)?.method;
  if (!method || !starters.get(method.container.fullName)?.includes(method.name) || namesScheduler(context.model, node))
    return;
  const starter = code(method.name === 'StartNew' ? method.name : apiName(method));
  for (const { expression } of node.args) checkDelegate(expression, starter, context);
}

/** A scheduler of the caller's choosing may well be the main thread's. */
function namesScheduler(model: Model, { args }: Invocation | ObjectCreation): boolean {
  return args.some(
    ({ expression }) =>
      isNamed(model.typeOf(expression), 'System.Threading.Tasks.TaskScheduler') &&
      !textOf(expression).endsWith('.Default'),
  );
}

function checkDelegate(delegate: Expression, starter: string, context: RuleContext): void {
  for (const body of functionsOf(context.model, delegate)) checkBody(body, delegate, starter, context);
}

function checkBody(body: FunctionNode, start: Node, starter: string, { model, report }: RuleContext): void {
  for (const { member, path, isCertain } of mainThreadUsesIn(model, body)) {
    if (path.slice(1).some((step) => fillsStaticCache(model, step))) continue;
    const api = code(apiName(member));
    const isHere = body.file === start.file;
    const away = isHere ? path.slice(1) : path;
    report({
      at: isHere ? path[0] : start,
      level: isCertain ? 'error' : 'warning',
      title: `${api} ${isCertain ? 'is' : 'can be'} used off the main thread`,
      message: `${starter} runs this code on another thread, where it reaches ${api}${through(path.slice(0, -1))}. That works only on the main thread, and throws a \`UnityException\` elsewhere.`,
      symbol: apiName(member),
      evidence: [
        ...(isHere && start !== body ? [{ node: start, note: 'it is sent to another thread here' }] : []),
        ...callEvidence(away.slice(0, -1)),
        ...away.slice(-1).map((node) => ({ node, note: `uses ${api}` })),
      ],
    });
  }
}

/** In `cache ??= Load()` and its longer forms, the main thread has most likely come first. */
function fillsStaticCache(model: Model, node: Node): boolean {
  const isStatic = (operand: Expression): boolean => {
    const variable = variableOf(model, operand);
    return variable?.kind === 'field' && variable.isStatic;
  };
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    const isFallback = (parent.kind === 'assignment' || parent.kind === 'binary') && parent.operator.startsWith('??');
    if (isFallback && parent.right === inner && isStatic(parent.left)) return true;
    const claims = parent.kind === 'if' && parent.then === inner ? claimsOf(parent.condition, true) : [];
    if (claims.some(({ isNull, operand }) => isNull && isStatic(operand))) return true;
  }
  return false;
}
