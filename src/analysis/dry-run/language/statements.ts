// Runs statements. They are generators, so that an iterator can stop at a `yield return`.
import { UNKNOWN } from '../../../semantics/generics.js';
import { memoized } from '../../../semantics/model.js';
import type * as syntax from '../../../syntax/tree.js';
import { contains, enclosingFunction, walkOwnCode } from '../../../syntax/walk.js';
import { presenceInPlayer } from '../../builds/index.js';
import { dereference } from './access.js';
import { callMethod } from './calls.js';
import { convert, isSubtype } from './conversions.js';
import { enumerate } from './enumeration.js';
import { evaluate, test, throwValue } from './expressions.js';
import { type Scope, Thrown } from './machine.js';
import { methodNamed } from './members.js';
import { assignTo, matches } from './patterns.js';
import { escape, restOf, skip } from './skipping.js';
import { Collection, Instance, Unknown, Unsure, type Value } from './values.js';

/** `leave` ends `target`, whose rest was skipped. A function that is left has an unknown `value`. */
interface Jump {
  readonly kind: 'break' | 'continue' | 'return' | 'leave';
  readonly value?: Value;
  readonly target?: syntax.Node;
}
type Run = Generator<Value, Jump | undefined>;
type Loop = syntax.WhileStatement | syntax.DoStatement | syntax.ForStatement | syntax.ForEachStatement;

const isLoop = ({ kind }: syntax.Node): boolean => ['while', 'do', 'for', 'foreach'].includes(kind);

/** The smallest statement or function around `node` that no jump in it leaves. There its branches rejoin. */
const rejoinPointOf = memoized((model, node: syntax.Node): syntax.Node => {
  let outer = node;
  walkOwnCode(node, (jump) => {
    let target: syntax.Node | undefined;
    if (jump.kind === 'break' || jump.kind === 'continue') {
      target = jump;
      while (target && !isLoop(target) && !(target.kind === 'switch' && jump.kind === 'break')) target = target.parent;
    } else if (['return', 'yieldReturn', 'yieldBreak', 'goto', 'await', 'unknownStatement'].includes(jump.kind)) {
      target = enclosingFunction(jump);
    }
    if (target && !contains(outer, target)) outer = target;
  });
  return outer === node || enclosingFunction(node) === outer ? outer : rejoinPointOf(model, outer);
});

/** Skips the parts of `node` that have not run, and all that follows up to where its branches rejoin. */
function giveUp(
  s: Scope,
  node: syntax.Node,
  reason: string,
  parts: readonly (syntax.Node | undefined)[] = [node],
): Jump | undefined {
  const target = rejoinPointOf(s.m.model, node);
  const value = skip(s, [...parts, ...restOf(node, target).filter((each) => each !== node)], reason);
  if (parts.some((part) => part && hasGoto(s.m.model, part))) skip(s, [target], reason);
  return target === node ? undefined : { kind: 'leave', target, value };
}

const hasGoto = memoized((_model, node: syntax.Node): boolean => {
  let found = false;
  walkOwnCode(node, ({ kind }) => !(found ||= kind === 'goto'));
  return found;
});

export function* execute(s: Scope, node: syntax.Statement): Run {
  const { m, frame } = s;
  m.spend();
  frame.at = node;
  frame.scope = s;
  switch (node.kind) {
    case 'block':
      return yield* executeAll(s.inner(), node.statements);
    case 'expressionStatement':
      return void evaluate(s, node.expression);
    case 'localDeclaration':
      return declareLocals(s, node);
    case 'if': {
      const condition = test(s, node.condition);
      if (condition instanceof Unknown) return giveUp(s, node, condition.reason, [node.then, node.else]);
      const branch = condition ? node.then : node.else;
      return branch && (yield* execute(s, branch));
    }
    case 'while':
    case 'do':
    case 'for':
    case 'foreach':
    case 'switch': {
      const scope = s.inner();
      const jump = yield* node.kind === 'switch' ? executeSwitch(scope, node) : executeLoop(scope, node);
      return jump?.kind === 'break' || jump?.target === node ? undefined : jump;
    }
    case 'try':
      return yield* finishing(executeTry(s, node), () => node.finally && execute(s, node.finally));
    case 'scoped': {
      if (node.keyword === 'checked' || node.keyword === 'fixed') return giveUp(s, node, `\`${node.keyword}\``);
      const { resource } = node;
      const scope = s.inner();
      if (resource?.kind === 'localDeclaration') declareLocals(scope, resource);
      const held = !resource
        ? []
        : resource.kind === 'localDeclaration'
          ? valuesOf(scope, resource)
          : [evaluate(scope, resource)];
      return yield* finishing(execute(scope, node.body), () => dispose(s, node.keyword === 'using' ? held : []));
    }
    case 'return':
      return { kind: 'return', ...(node.expression && { value: evaluate(s, node.expression) }) };
    case 'yieldReturn':
      yield convert(m, evaluate(s, node.expression), s.actual(m.model.targetTypeOf(node.expression)));
      return undefined;
    case 'yieldBreak':
      return { kind: 'return' };
    case 'break':
    case 'continue':
      return { kind: node.kind };
    case 'throw': {
      if (node.expression) throwValue(s, evaluate(s, node.expression), node);
      let handler: Scope | undefined = s;
      while (handler && !handler.caught) handler = handler.parent;
      throw handler?.caught ?? throwValue(s, new Unknown('an exception'), node);
    }
    case 'labeled':
      return yield* execute(s, node.statement);
    case 'localFunction':
    case 'empty':
      return undefined;
    default:
      return giveUp(s, node, node.kind === 'goto' ? '`goto`' : 'code that does not parse');
  }
}

function* executeAll(s: Scope, statements: readonly syntax.Statement[], from = 0): Run {
  // A local function closes over the block that declares it.
  if (from === 0)
    for (const each of statements) if (each.kind === 'localFunction') s.variables.set(`${each.name}()`, true);
  for (let index = from; index < statements.length; index++) {
    const statement = statements[index]!;
    const presence = statement.file.branches.length === 0 ? 'always' : presenceInPlayer(s.m.model, statement);
    if (presence === 'never') continue;
    const jump = presence === 'always' ? yield* execute(s, statement) : giveUp(s, statement, 'an `#if`');
    if (jump) return jump;
    if (statement.kind === 'localDeclaration' && statement.modifiers.includes('using'))
      return yield* finishing(executeAll(s, statements, index + 1), () => dispose(s, valuesOf(s, statement)));
  }
  return undefined;
}

function declareLocals(s: Scope, { type: written, variables }: syntax.LocalDeclaration): undefined {
  const type = s.actual(s.m.model.resolveType(written));
  for (const { name, initializer } of variables) {
    // `ref var slot = ref slots[0]` would let later code change the array unseen.
    if (initializer?.kind === 'unary' && initializer.operator === 'ref')
      s.m.changing(s.m.heap).forgottenAt = s.m.clock++;
    s.variables.set(
      name,
      initializer ? convert(s.m, evaluate(s, initializer), type) : new Unknown('an unassigned local'),
    );
  }
}

function valuesOf(s: Scope, { variables }: syntax.LocalDeclaration): Value[] {
  return variables.map(({ name }) => s.get(name));
}

function dispose({ m }: Scope, values: readonly Value[]): undefined {
  for (const self of values.toReversed()) {
    const method = methodNamed(m.model, self instanceof Instance ? self.type : UNKNOWN, 'Dispose', 0);
    if (method) callMethod(m, method, { self, args: [] });
  }
}

/** Runs `cleanUp` however the program leaves `body`. */
function* finishing(body: Run, cleanUp: () => Run | undefined): Run {
  let ending: Jump | Thrown | undefined;
  try {
    ending = yield* body;
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    ending = signal;
  }
  const run = cleanUp();
  const own = run && (yield* run);
  if (ending instanceof Thrown && !own) throw ending;
  return own ?? (ending as Jump | undefined);
}

function* executeTry(s: Scope, node: syntax.TryStatement): Run {
  const { m } = s;
  const opaqueCalls = m.opaqueCalls;
  try {
    const jump = yield* execute(s, node.block);
    // What was not run may have thrown.
    if (m.opaqueCalls === opaqueCalls || node.catches.length === 0) return jump;
    return giveUp(s, node, 'a call that may throw', [node.block, ...node.catches]);
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    for (const clause of node.catches) {
      const scope = s.inner();
      scope.caught = signal;
      if (clause.variable) scope.variables.set(clause.variable.name, signal.exception);
      const type = clause.type && m.model.resolveType(clause.type);
      let fits: boolean | Unknown | undefined = !type || isSubtype(signal.exception.type, type);
      if (fits && clause.when) fits = test(scope, clause.when);
      if (fits === false) continue;
      if (fits === true && m.opaqueCalls === opaqueCalls) return yield* execute(scope, clause.block);
      return giveUp(s, node, 'a call that may throw', [node.block, ...node.catches]);
    }
    throw signal;
  }
}

function* executeLoop(s: Scope, node: Loop): Run {
  if (node.kind === 'foreach') return yield* executeForEach(s, node);
  if (node.kind === 'for') {
    if (node.declaration) declareLocals(s, node.declaration);
    for (const initializer of node.initializers) evaluate(s, initializer);
  }
  for (let isFirst = true; ; isFirst = false) {
    const scope = s.inner();
    const goesOn = (isFirst && node.kind === 'do') || !node.condition || test(scope, node.condition);
    if (goesOn instanceof Unknown) return giveUp(s, node, goesOn.reason);
    if (!goesOn) return undefined;
    const jump = yield* execute(scope, node.body);
    if (jump && jump.kind !== 'continue') return jump;
    if (node.kind === 'for') for (const update of node.updates) evaluate(s, update);
  }
}

function* executeForEach(s: Scope, node: syntax.ForEachStatement): Run {
  const collection = evaluate(s, node.collection);
  dereference(s, collection, node.collection);
  const elements = enumerate(s.m, collection, node.collection);
  for (;;) {
    let step: IteratorResult<Value>;
    try {
      s.frame.at = node.collection;
      step = elements.next();
    } catch (signal) {
      if (!(signal instanceof Unsure)) throw signal;
      if (!(collection instanceof Collection))
        escape(s.m, collection instanceof Unknown ? undefined : collection, signal.reason);
      return giveUp(s, node, signal.reason, [node.body]);
    }
    if (step.done) return undefined;
    const scope = s.inner();
    assignTo(scope, node.variable, step.value);
    const jump = yield* execute(scope, node.body);
    if (jump?.kind === 'leave' && !(collection instanceof Collection)) escape(s.m, collection, 'code that was skipped');
    if (jump && jump.kind !== 'continue') return jump;
  }
}

function* executeSwitch(s: Scope, node: syntax.SwitchStatement): Run {
  const value = evaluate(s, node.operand);
  for (const section of node.sections) {
    for (const { pattern, when } of section.labels) {
      let fits = pattern ? matches(s, value, pattern) : false;
      if (fits === true && when) fits = test(s, when);
      if (fits instanceof Unknown) return giveUp(s, node, fits.reason, node.sections);
      if (fits) return yield* executeAll(s, section.statements);
    }
  }
  const fallback = node.sections.find(({ labels }) => labels.some(({ pattern }) => !pattern));
  return fallback && (yield* executeAll(s, fallback.statements));
}
