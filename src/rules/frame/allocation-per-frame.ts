import { type Cost, perFrameVisitors } from '../../analysis/per-frame/index.js';
import type { Model } from '../../semantics/model.js';
import { isNamed, isReferenceType } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation, Lambda, MemberAccess, Node } from '../../syntax/tree.js';
import { contains, descendants } from '../../syntax/walk.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'allocation-per-frame',
  family: 'frame',
  summary: 'Garbage that is made every frame',
  aliases: ['UNT0028', 'Unity.PreferNonAllocApi'],
  guidance: {
    why: 'Whatever is allocated every frame must be collected, and a collection takes time out of some frame, which players see as a stutter. New arrays and collections, joined strings, LINQ, lambdas that capture locals, `foreach` through an interface and engine calls that return an array all allocate. Keep a buffer in a field and reuse it, and rebuild text only when its value changes.',
    bad: `using UnityEngine;

public class Radar : MonoBehaviour
{
    public int Contacts;

    void Update() => Contacts = Physics.OverlapSphere(transform.position, 5f).Length;
}
`,
    good: `using UnityEngine;

public class Radar : MonoBehaviour
{
    readonly Collider[] nearby = new Collider[32];
    public int Contacts;

    void Update() => Contacts = Physics.OverlapSphereNonAlloc(transform.position, 5f, nearby);
}
`,
    silence: 'Structs, `foreach` over a list or an array, and branches that run now and then are left alone.',
    links: [
      {
        title: 'Optimizing your code for managed memory',
        url: 'https://docs.unity3d.com/Manual/performance-optimizing-code-managed-memory.html',
      },
    ],
  },
  visit: perFrameVisitors(costAt),
});

function costAt(model: Model, node: Node): Cost | undefined {
  const what = allocationAt(model, node);
  return what
    ? { what, symbol: what, kind: 'allocation', why: 'It allocates each time, which brings on garbage collections.' }
    : undefined;
}

function allocationAt(model: Model, node: Node): string | false {
  switch (node.kind) {
    case 'newArray':
      return !node.stackalloc && 'An array creation';
    case 'new': {
      const type = model.typeOf(node);
      const isBuffer = type.kind === 'named' && /^System\.(Collections|Text)/.test(type.symbol.namespace);
      return isBuffer && isReferenceType(type) && code(`new ${type.symbol.name}`);
    }
    case 'interpolatedString':
      return node.holes.length > 0 && !isJoined(node) && 'A string interpolation';
    case 'binary': {
      const isConcatenation = node.operator === '+' && !isJoined(node) && isNamed(model.typeOf(node), 'System.String');
      return isConcatenation && !isConstant(model, node) && 'A string concatenation';
    }
    case 'lambda':
      return capturesLocal(model, node) && !isLinq(model, node.parent?.parent) && 'A lambda that captures a local';
    case 'foreach': {
      const type = model.typeOf(node.collection);
      const isInterface = type.kind === 'named' && type.symbol.keyword === 'interface';
      return isInterface && !isLinq(model, node.collection) && `${code('foreach')} over ${code(type.symbol.name)}`;
    }
    case 'invocation':
    case 'member':
      return libraryAllocationAt(model, node);
    default:
      return false;
  }
}

function libraryAllocationAt(model: Model, node: Invocation | MemberAccess): string | false {
  // A chain of LINQ calls is reported at its end.
  if (isLinq(model, node)) return !isLinq(model, node.parent?.parent) && 'A LINQ query';
  const member = node.kind === 'invocation' ? model.callOf(node)?.method : model.symbolOf(node);
  if (
    member?.kind !== (node.kind === 'invocation' ? 'method' : 'property') ||
    !('container' in member) ||
    !('type' in member)
  )
    return false;
  const isEngines = member.container.declarations.length === 0 && member.container.namespace.startsWith('UnityEngine');
  const isAssigned = node.parent?.kind === 'assignment' && node.parent.left === node;
  if (isEngines && member.type.kind === 'array' && !isAssigned)
    return `${code(member.name)}, which returns a new array,`;
  const joinsText = isNamed(member.container, 'System.String') && ['Format', 'Join', 'Concat'].includes(member.name);
  return joinsText && code(`string.${member.name}`);
}

function isLinq(model: Model, node: Node | undefined): boolean {
  return node?.kind === 'invocation' && isNamed(model.callOf(node)?.method.container, 'System.Linq.Enumerable');
}

function isJoined({ parent }: Expression): boolean {
  return parent?.kind === 'binary' && parent.operator === '+';
}

/** The compiler joins constants itself. */
function isConstant(model: Model, text: Expression): boolean {
  const isFixed = (part: Expression): boolean => {
    const variable = variableOf(model, part);
    return (
      unwrap(part).kind === 'literal' ||
      textOf(part).startsWith('nameof(') ||
      (variable?.kind === 'field' && variable.modifiers.includes('const'))
    );
  };
  let rest = text;
  for (; rest.kind === 'binary'; rest = rest.left) if (!isFixed(rest.right)) return false;
  return isFixed(rest);
}

function capturesLocal(model: Model, lambda: Lambda): boolean {
  return descendants(lambda.body, 'name').some((name) => {
    const variable = variableOf(model, name);
    return (
      (variable?.kind === 'local' || variable?.kind === 'parameter') &&
      !!variable.declaration &&
      !contains(lambda, variable.declaration)
    );
  });
}
