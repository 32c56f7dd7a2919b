import { singletonOf } from '../../analysis/lifetime/index.js';
import { factsOf } from '../../analysis/null-flow/index.js';
import {
  departureBefore,
  handOversAt,
  type MainThreadUse,
  mainThreadUsesIn,
  mainThreadUsesOn,
  mayLeaveMainThread,
} from '../../analysis/threads/index.js';
import { apiName, callEvidence, through } from '../../diagnostics/call-paths.js';
import { functionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { isNamed } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import type { Expression, FunctionNode, Invocation, Node, ObjectCreation } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { code, defineRule, type Report, type ReportedEvidence, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'unity-api-off-main-thread',
  family: 'startup',
  summary:
    'Engine API is reached from a task, a thread, a timer or a finalizer, or after an `await` that leaves the main thread',
  guidance: {
    why: `Nearly all of the engine's API works only on the main thread. Elsewhere it throws a \`UnityException\` in the editor and in development builds, and a task swallows that unless someone awaits it. Release builds may skip the check and corrupt state instead. Read what you need before you start the work, and apply the result after the \`await\`, which resumes on the main thread. It does not after \`BackgroundThreadAsync\`, \`SwitchToThreadPool\` or \`ConfigureAwait(false)\`.`,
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
      'It is an error when the call always happens, and a warning when it depends on a branch. Thread-safe API and the first filling of a static cache or a lazy singleton are left alone, and so is work that is handed back to the main thread, by a callback or by an `await`.',
    links: [
      {
        title: 'Awaitable completion and continuation',
        url: 'https://docs.unity3d.com/Manual/async-awaitable-continuations.html',
      },
    ],
  },
  visit: {
    invocation: checkStart,
    new: checkStart,
    assignment(node, context) {
      if (node.operator !== '+=' || node.left.kind !== 'member' || node.left.name !== 'Elapsed') return;
      if (isNamed(context.model.typeOf(node.left.target), 'System.Timers.Timer'))
        checkDelegate(node.right, 'A `Timer`', context);
    },
    method(node, context) {
      if (node.form === 'destructor') checkBody(node, node, 'The garbage collector', context);
      checkDepartures(node, context);
    },
    lambda: checkDepartures,
    localFunction: checkDepartures,
  },
});

function checkStart(node: Invocation | ObjectCreation, context: RuleContext): void {
  for (const { delegate, method, inside } of handOversAt(context.model, node)) {
    checkDelegate(delegate, code(method.name === 'StartNew' ? method.name : apiName(method)), context, inside);
  }
}

function checkDelegate(delegate: Expression, starter: string, context: RuleContext, inside?: Node): void {
  for (const body of functionsOf(context.model, delegate)) checkBody(body, delegate, starter, context, inside);
}

function checkBody(
  body: FunctionNode,
  start: Node,
  starter: string,
  { model, report }: RuleContext,
  inside?: Node,
): void {
  for (const use of mainThreadUsesIn(model, body)) {
    const isHere = body.file === start.file;
    const handOver = [
      ...(isHere && start !== body ? [{ node: start, note: 'it is sent to another thread here' }] : []),
      ...(inside ? [{ node: inside, note: `${starter} changes the thread here` }] : []),
    ];
    report(reportOn(model, use, isHere ? use.path[0] : start, `${starter} runs this code on another thread`, handOver));
  }
}

function checkDepartures(body: FunctionNode, { model, report }: RuleContext): void {
  if (!mayLeaveMainThread(body)) return;
  for (const use of mainThreadUsesOn(model, body, (node) => !!departureBefore(model, body, node))) {
    const { node, name, isCertain } = departureBefore(model, body, use.path[0])!;
    const reason = `After ${code(name)} this code ${isCertain ? 'runs' : 'can run'} on another thread`;
    const weighed = { ...use, isCertain: use.isCertain && isCertain };
    report(reportOn(model, weighed, use.path[0], reason, [{ node, note: 'it leaves the main thread here' }]));
  }
}

function reportOn(
  model: Model,
  { member, path, isCertain }: MainThreadUse,
  at: Node,
  reason: string,
  handOver: readonly ReportedEvidence[],
): Report {
  const api = code(apiName(member));
  const away = at === path[0] ? path.slice(1) : path;
  const owner = ancestor(at, 'method', 'property');
  return {
    at,
    kind: isCertain ? 'always-reached' : 'reached-on-a-branch',
    dropIf: { 'fills-static-once': isLikelyDoneBefore(model, path) },
    title: `${api} ${isCertain ? 'is' : 'can be'} used off the main thread`,
    message: `${reason}, where it reaches ${api}${through(path.slice(0, -1))}. That works only on the main thread, and throws a \`UnityException\` elsewhere.`,
    symbol: apiName(member),
    cause: owner && { key: `thread:${model.enclosingType(at)?.fullName}.${owner.name}` },
    group: { key: `thread:${at.file.path}:${at.start}:${apiName(member)}`, rank: 0 },
    evidence: [
      ...handOver,
      ...callEvidence(away.slice(0, -1)),
      ...away.slice(-1).map((node) => ({ node, note: `uses ${api}` })),
    ],
  };
}

/** The main thread has most likely filled a lazy singleton or a static cache first. */
function isLikelyDoneBefore(model: Model, path: MainThreadUse['path']): boolean {
  const readsLazySingleton = (step: Expression): boolean => {
    const symbol = variableOf(model, step);
    const singleton = symbol?.kind === 'property' ? singletonOf(model, symbol) : undefined;
    return singleton !== undefined && singleton.lazy && singleton.assignments.length > 0;
  };
  return path.some(readsLazySingleton) || path.slice(1).some((step) => fillsStaticCache(model, step));
}

/** `cache ??= Load()` and its longer forms. */
function fillsStaticCache(model: Model, node: Node): boolean {
  const isStatic = (operand: Expression): boolean => {
    const variable = variableOf(model, operand);
    return variable?.kind === 'field' && variable.isStatic;
  };
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    const isFallback = (parent.kind === 'assignment' || parent.kind === 'binary') && parent.operator.startsWith('??');
    if (isFallback && parent.right === inner && isStatic(parent.left)) return true;
    const claims = parent.kind === 'if' && parent.then === inner ? factsOf(parent.condition, true) : [];
    if (claims.some(({ isNull, operand }) => isNull && isStatic(operand))) return true;
  }
  return false;
}
