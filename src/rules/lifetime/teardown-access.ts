import { type EntryPoint, entryPointsOf } from '../../analysis/call-graph/index.js';
import {
  scriptAround,
  singletonHazard,
  startOnlyHazard,
  startOnlyWrite,
  type TeardownHazard,
} from '../../analysis/lifetime/index.js';
import {
  aliasesOf,
  conditionsAt,
  dereferenceOf,
  isGuarded,
  isStore,
  mentionsBeside,
  mentionsIn,
  stateOfPath,
  type Store,
} from '../../analysis/null-flow/index.js';
import { through } from '../../diagnostics/call-paths.js';
import { hasComment, indentUnit, insertAfter, insertBefore, isRepeatable, startsLine } from '../../fixes/edits.js';
import { passesNullableLink } from '../../fixes/uncovered-uses.js';
import { assignmentsTo, type Callee, isDeferred, pathOf, reachedFrom } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { derivesFrom, isNamed } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { textOf } from '../../syntax/expressions.js';
import { indentAt } from '../../syntax/lines.js';
import type {
  Expression,
  FunctionNode,
  MemberAccess,
  NameExpression,
  Node,
  TypeDeclaration,
} from '../../syntax/tree.js';
import { ancestor, contains, walkOwnCode } from '../../syntax/walk.js';
import { messageOf } from '../../unity/lifecycle/index.js';
import { code, defineRule, type ProposedFix, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'teardown-access',
  family: 'lifetime',
  summary: '`OnDestroy` or `OnDisable` uses something that may be gone, or was never set',
  guidance: {
    why: `When a scene unloads or the game quits, Unity destroys objects in no fixed order. A singleton that went first is
null, or is made anew by its getter in a scene that is closing. The exception also skips the rest of the method, so
other clean-up is lost.

\`OnDisable\` and \`OnDestroy\` follow \`Awake\`, not \`Start\`. An object that is switched off or destroyed before its first
frame runs them with every field that \`Start\` sets still null.`,
    bad: `using UnityEngine;

public class Radar : MonoBehaviour
{
    public static Radar Instance;
    void Awake() => Instance = this;
    void OnDestroy() => Instance = null;
    public void Forget(Blip blip) { }
}

public class Blip : MonoBehaviour
{
    void OnDestroy()
    {
        Radar.Instance.Forget(this);
    }
}
`,
    good: `using UnityEngine;

public class Radar : MonoBehaviour
{
    public static Radar Instance;
    void Awake() => Instance = this;
    void OnDestroy() => Instance = null;
    public void Forget(Blip blip) { }
}

public class Blip : MonoBehaviour
{
    void OnDestroy()
    {
        if (Radar.Instance != null) Radar.Instance.Forget(this);
    }
}
`,
    silence: `Guarded uses are left alone, as are those behind a test such as \`HasInstance\`, a quitting flag or a flag that
\`Start\` sets. So are uses that cannot throw: a singleton that is never cleared still serves its plain C# members after it
is destroyed. A field that \`Start\` sets is a warning only if the script ends itself as it wakes, or is saved disabled and
uses it in \`OnDestroy\`. A getter that would remake a singleton that is kept across scenes draws a notice.`,
    links: [
      {
        title: 'MonoBehaviour.OnDestroy',
        url: 'https://docs.unity3d.com/ScriptReference/MonoBehaviour.OnDestroy.html',
      },
      { title: 'Order of execution for event functions', url: 'https://docs.unity3d.com/Manual/execution-order.html' },
    ],
  },
  visit: { type: check },
});

function check(type: TypeDeclaration, { model, report }: RuleContext): void {
  const reported = new Set<string>();
  for (const method of type.members) {
    if (method.kind !== 'method' || (method.name !== 'OnDestroy' && method.name !== 'OnDisable')) continue;
    const script = messageOf(model, method) && scriptAround(model, method);
    if (!script || isTestCode(model, method)) continue;

    const follow = ({ body, via }: Callee): boolean => via === 'direct' && body.kind === 'method' && !isDeferred(body);
    for (const { body, chain } of reachedFrom(model, method, { depth: 3, follow })) {
      // A hazard in other code is shown at the call that leaves the script's own.
      const exit = chain.find(({ onThis, body: callee }) => !onThis || !contains(type, callee));
      if (exit && !leadsToHelper(chain)) continue;
      for (const value of valuesUsedIn(body)) {
        const name = textOf(value);
        if (reported.has(name) || (exit && !isStatic(model, value))) continue;
        const hazard = hazardAt(model, script, value, chain);
        if (!hazard) continue;
        if (!hazard.isBehindCheck) reported.add(name);
        report({
          at: exit?.at ?? value,
          kind: hazard.kind,
          title: `${code(name)} ${hazard.headline}`,
          message: `${code(method.name)} uses ${code(name)}${exit ? through(chain.map(({ at }) => at)) : ''} without a test. ${hazard.reason}`,
          symbol: name,
          evidence: [
            ...(exit
              ? [{ node: value, note: `${code(name)} is used here` }]
              : chain.slice(0, 1).map(({ at }) => ({ node: at, note: `${code(method.name)} calls it here` }))),
            ...hazard.evidence,
          ],
          cause: { key: `teardown:${isStatic(model, value) ? name : script.fullName}` },
          lowerIf: hazard.lowerIf,
          dropIf: { 'behind-state-check': hazard.isBehindCheck },
          fix: hazard.canBeGuarded && !exit ? guardFix(model, value) : undefined,
        });
      }
    }
  }
}

/** Static methods and plain classes. Another script has its own teardown, and a call of a singleton is judged itself. */
function leadsToHelper(chain: readonly Callee[]): boolean {
  return chain.every(
    ({ onThis, symbol }) => onThis || symbol.isStatic || !derivesFrom(symbol.container, 'UnityEngine.Object'),
  );
}

function isStatic(model: Model, value: Expression): boolean {
  const variable = variableOf(model, value);
  return variable !== undefined && 'isStatic' in variable && variable.isStatic;
}

function valuesUsedIn(body: FunctionNode): (NameExpression | MemberAccess)[] {
  const values: (NameExpression | MemberAccess)[] = [];
  walkOwnCode(body, (node) => (node.kind !== 'name' && node.kind !== 'member') || values.push(node));
  return values;
}

function hazardAt(
  model: Model,
  script: TypeSymbol,
  value: Expression,
  chain: readonly Callee[],
): (TeardownHazard & { isBehindCheck: boolean }) | undefined {
  const member = dereferenceOf(model, value) && model.symbolOf(value);
  if (member?.kind !== 'field' && member?.kind !== 'property') return undefined;
  const hazard = (member.isStatic ? singletonHazard : startOnlyHazard)(model, script, member, value);
  const path = hazard && pathOf(model, value);
  if (!path || isGuarded(model, value) || chain.some(({ at }) => stateOfPath(model, path, at).guard)) return undefined;

  const asksIfThere = (name: NameExpression | MemberAccess): boolean => {
    const symbol = model.symbolOf(name);
    if (name.name === 'isLoaded' || (isStore(symbol) && recordsTheEnd(model, symbol))) return true;
    if (symbol?.kind !== 'field' && symbol?.kind !== 'property' && symbol?.kind !== 'method') return false;
    if (member.isStatic) return symbol.isStatic && symbol !== member && symbol.container === member.container;
    return symbol.kind !== 'method' && symbol !== member && startOnlyWrite(model, symbol) !== undefined;
  };
  const tests = [value, ...chain.map(({ at }) => at)].flatMap(conditionsAt).map(({ test }) => test);
  const isBehindCheck = tests.some((test) => [...mentionsIn(test).values()].flat().some(asksIfThere));
  return { ...hazard, isBehindCheck };
}

/** A flag that is set as the game quits or a scene closes. */
function recordsTheEnd(model: Model, flag: Store): boolean {
  const isEnd = ({ phase, trigger }: EntryPoint): boolean =>
    phase === 'teardown' ||
    (trigger?.kind === 'subscription' &&
      ['quitting', 'wantsToQuit', 'sceneUnloaded'].some((name) => mentionsIn(trigger.site.parent!).has(name)));
  const writes = isNamed(flag.type, 'System.Boolean')
    ? aliasesOf(model, flag).flatMap((alias) => assignmentsTo(model, alias))
    : [];
  const endsScene = (write: Node): boolean =>
    ['LoadScene', 'LoadSceneAsync', 'Quit'].some((name) => mentionsBeside(write, name).length > 0);
  return writes.some(({ at }) => endsScene(at) || [...entryPointsOf(model, at)].some(isEnd));
}

/** Guards the statement, with those straight after it that begin with the same value. */
function guardFix(model: Model, value: Expression): ProposedFix | undefined {
  const first = ancestor(value, 'expressionStatement');
  if (first?.parent?.kind !== 'block' || first.start !== value.start || !isRepeatable(model, value)) return undefined;
  const following = first.parent.statements.slice(first.parent.statements.indexOf(first));
  const end = following.findIndex(
    (next) => next.kind !== 'expressionStatement' || !textOf(next).startsWith(`${textOf(value)}.`),
  );
  const run = end === -1 ? following : following.slice(0, Math.max(end, 1));
  const last = run.at(-1)!;
  if (run.some((statement) => /\bout\s/.test(textOf(statement)))) return undefined;
  if (run.some((statement) => passesNullableLink(model, statement, value))) return undefined;

  const test = `if (${textOf(value)} != null)`;
  // Unity's test also skips a destroyed object, whose plain C# members did their work before.
  const onlyLeaves = run.every((statement) => /\s-=\s|\.RemoveListener\(/.test(textOf(statement)));
  const isSafe = onlyLeaves || pathOf(model, value)?.parent !== undefined;
  const fix = { safety: isSafe ? 'safe' : 'review', description: 'Test it first' } as const;
  const isPlainRun = run.every(startsLine) && !hasComment(first, { start: first.start, end: last.end });
  if (run.length === 1 || !isPlainRun) return { ...fix, edits: [insertBefore(first, `${test} `)] };

  const indent = indentAt(first.file, first.start);
  const unit = indentUnit(first.file);
  const edits = [
    insertBefore(first, `${test}\n${indent}{\n${indent}${unit}`),
    ...run.slice(1).map((statement) => insertBefore(statement, unit)),
    insertAfter(
      { start: last.end, end: last.end + /^[ \t]*(\/\/.*)?/.exec(last.file.text.slice(last.end))![0].trimEnd().length },
      `\n${indent}}`,
    ),
  ];
  return { ...fix, edits };
}
