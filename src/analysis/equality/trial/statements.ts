import type { MethodSymbol } from '../../../semantics/symbols.js';
import type { Node, Statement } from '../../../syntax/tree.js';
import { evaluate } from './expressions.js';
import type { Machine } from './machine.js';
import { Stop, term, UNSURE, type Value } from './values.js';

const maxFrames = 10;

/** Runs the body of one of the repository's methods. */
export function invoke(
  machine: Machine,
  method: MethodSymbol,
  self: Value | undefined,
  args: readonly Value[],
  site?: Node,
): Value {
  const { frames } = machine;
  const body = method.declaration?.body;
  if (!body || frames.length > maxFrames) throw UNSURE;
  const inputs = [self, ...args].map((value) => value?.key).join();
  const repeated = frames.findIndex((frame) => frame.method === method && frame.inputs === inputs);
  if (repeated >= 0)
    throw new Stop({ is: 'recurses', cycle: [...frames.slice(repeated + 1).map((frame) => frame.site!), site!] });

  const variables = new Map<Node, Value>();
  method.parameters.forEach(({ declaration, type, name }, index) => {
    if (declaration) variables.set(declaration, machine.converted(args[index] ?? term(name), type));
  });
  frames.push({ method, inputs, site, self, variables });
  try {
    return body.kind === 'block' ? (execute(machine, body) ?? term('void')) : evaluate(machine, body);
  } finally {
    frames.pop();
  }
}

/** The value that the statement returns, if it does. Loops, `switch` and `try` end the trial as unsure. */
function execute(machine: Machine, statement: Statement): Value | undefined {
  switch (statement.kind) {
    case 'block':
      for (const each of statement.statements) {
        const returned = execute(machine, each);
        if (returned) return returned;
      }
      return undefined;
    case 'if': {
      const branch = machine.isTrue(evaluate(machine, statement.condition)) ? statement.then : statement.else;
      return branch && execute(machine, branch);
    }
    case 'return':
      return statement.expression ? evaluate(machine, statement.expression) : term('void');
    case 'localDeclaration':
      for (const variable of statement.variables) {
        if (!variable.initializer) continue;
        const value = evaluate(machine, variable.initializer);
        machine.frame.variables.set(variable, machine.converted(value, machine.model.resolveType(statement.type)));
      }
      return undefined;
    case 'expressionStatement':
      evaluate(machine, statement.expression);
      return undefined;
    case 'scoped':
      return execute(machine, statement.body);
    case 'throw':
      throw machine.thrown('throw', statement);
    case 'empty':
    case 'localFunction':
      return undefined;
    default:
      throw UNSURE;
  }
}
