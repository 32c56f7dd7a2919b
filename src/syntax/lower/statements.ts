import type { RawNode } from '../raw-tree.js';
import type * as tree from '../tree.js';
import { between, none, type Lowering } from './context.js';
import { lowerExpression } from './expressions.js';
import { lowerPattern } from './operators.js';
import { lowerDesignation, lowerVariable } from './patterns.js';
import { reread } from './reread.js';
import { attributesOf, lowerParameters, splitHead, typeParametersOf } from './signatures.js';
import { lowerType } from './types.js';

const holdsStatements = /^(block|switch_body|switch_section|catch_clause|finally_clause)$|_statement$/;

/** Whether a parse error lies in the node's own text rather than in a statement that it holds. */
export function isBroken(raw: RawNode): boolean {
  if (!raw.isDamaged || raw.type === 'block') return false;
  if (raw.type === 'ERROR' || !raw.children.some((child) => child.isDamaged)) return true;
  const isClause = (child: RawNode): boolean => child.type !== 'block' && !child.type.endsWith('_statement');
  return raw.children.some(
    (child) => child.isDamaged && (!holdsStatements.test(child.type) || (isClause(child) && isBroken(child))),
  );
}

export function lowerBlock(raw: RawNode, context: Lowering): tree.Block {
  if (context.deferred?.starts.has(raw.start)) return context.deferred.blockAt(raw);
  return context.make('block', raw, { statements: context.list(raw.parts, lowerStatement) });
}

/** A block, the expression of a `=>` clause, or a lambda's expression. */
export function lowerBody(raw: RawNode, context: Lowering): tree.Block | tree.Expression {
  if (raw.type === 'block') return lowerBlock(raw, context);
  return lowerExpression(raw.type === 'arrow_expression_clause' ? raw.child(1) : raw, context);
}

export function bodyOf(declaration: RawNode, context: Lowering): tree.Block | tree.Expression | undefined {
  return context.optional(declaration.find('block') ?? declaration.find('arrow_expression_clause'), lowerBody);
}

export function lowerStatement(raw: RawNode, context: Lowering): tree.Statement {
  return isBroken(raw) ? context.make('unknownStatement', raw, {}) : context.nested(raw, lowerWholeStatement);
}

/** The braces of an `if` or a loop are no further level of nesting. */
function embedded(raw: RawNode, context: Lowering): tree.Statement {
  return raw.type === 'block' ? lowerBlock(raw, context) : lowerStatement(raw, context);
}

function lowerWholeStatement(raw: RawNode, context: Lowering): tree.Statement {
  const expression = (position: number): tree.Expression => lowerExpression(raw.child(position), context);
  const statement = (position: number): tree.Statement => embedded(raw.child(position), context);
  switch (raw.type) {
    case 'expression_statement':
      return context.make('expressionStatement', raw, { expression: expression(0) });
    case 'local_declaration_statement':
      return declarationStatement(raw, context);
    case 'block':
      return lowerBlock(raw, context);
    case 'if_statement': {
      const properties = { condition: expression(2), then: statement(4) };
      return context.make('if', raw, { ...properties, else: context.optional(raw.after('else'), embedded) });
    }
    case 'return_statement':
      return context.make('return', raw, { expression: context.optional(raw.parts[0], lowerExpression) });
    case 'throw_statement':
      return context.make('throw', raw, { expression: context.optional(raw.parts[0], lowerExpression) });
    case 'yield_statement':
      if (raw.find('break')) return context.make('yieldBreak', raw, {});
      return context.make('yieldReturn', raw, { expression: expression(2) });
    case 'while_statement':
      return context.make('while', raw, { condition: expression(2), body: statement(4) });
    case 'do_statement':
      return context.make('do', raw, { body: statement(1), condition: expression(4) });
    case 'for_statement':
      return forStatement(raw, context);
    case 'foreach_statement':
      return forEachStatement(raw, context);
    case 'switch_statement':
      return context.make('switch', raw, {
        operand: lowerExpression(raw.part(0), context),
        sections: switchSections(raw.child(-1), context),
      });
    case 'try_statement':
      return context.make('try', raw, {
        block: lowerBlock(raw.child(1), context),
        catches: context.list(raw.all('catch_clause'), catchClause),
        finally: context.optional(raw.find('finally_clause')?.child(1), lowerBlock),
      });
    case 'using_statement':
    case 'lock_statement':
    case 'fixed_statement':
    case 'checked_statement':
    case 'unsafe_statement':
      return context.make('scoped', raw, {
        keyword: (raw.find('using') ?? raw.child(0)).type as tree.ScopedStatement['keyword'],
        resource: context.optional(raw.after('('), resource),
        body: statement(-1),
      });
    case 'break_statement':
      return context.make('break', raw, {});
    case 'continue_statement':
      return context.make('continue', raw, {});
    case 'empty_statement':
      return context.make('empty', raw, {});
    case 'goto_statement': {
      const target = raw.child(1);
      return context.make('goto', raw, {
        label: target.type === 'identifier' ? context.identifier(target) : undefined,
      });
    }
    case 'labeled_statement':
      return context.make('labeled', raw, { label: context.identifier(raw.child(0)), statement: statement(2) });
    case 'local_function_statement':
      return localFunction(raw, context);
    default:
      return context.make('unknownStatement', raw, {});
  }
}

export function lowerDeclarators(declaration: RawNode, context: Lowering): readonly tree.Variable[] {
  return context.list(declaration.all('variable_declarator'), (raw) => {
    const { name, nameSpan } = context.named(raw.child(0));
    const initializer = context.optional(raw.after('='), lowerExpression);
    return context.make('variable', raw, { name, nameSpan, initializer });
  });
}

function localDeclaration(
  span: tree.Span,
  declaration: RawNode,
  modifiers: readonly string[],
  context: Lowering,
): tree.LocalDeclaration {
  const type = lowerType(declaration.child(0), context);
  return context.make('localDeclaration', span, { modifiers, type, variables: lowerDeclarators(declaration, context) });
}

function declarationStatement(raw: RawNode, context: Lowering): tree.Statement {
  const declaration = raw.child(-2);
  const deconstructed = deconstruction(declaration, context);
  if (deconstructed) return context.make('expressionStatement', raw, { expression: deconstructed });
  const modifiers = context.list(raw.children.slice(0, -2), (modifier) => context.text(modifier));
  return localDeclaration(raw, declaration, modifiers, context);
}

/** `var (a, b) = pair`, as an assignment to a declaration. */
function deconstruction(declaration: RawNode, context: Lowering): tree.Expression | undefined {
  const [type, declarator] = declaration.children as [RawNode, RawNode];
  if (declarator.child(0).type !== 'tuple_pattern') return undefined;
  const equals = declarator.find('=');
  if (!equals) return context.make('unknownExpression', declaration, {});
  return context.make('assignment', declaration, {
    left: declarationExpression(type, declarator.child(0), context),
    operator: '=',
    operatorStart: equals.start,
    right: lowerExpression(declarator.child(-1), context),
  });
}

function declarationExpression(type: RawNode, designation: RawNode, context: Lowering): tree.Expression {
  return context.make('declaration', between(type, designation), {
    type: lowerType(type, context),
    designation: lowerDesignation(designation, context),
  });
}

function resource(raw: RawNode, context: Lowering): tree.LocalDeclaration | tree.Expression {
  if (raw.type !== 'variable_declaration') return lowerExpression(raw, context);
  return deconstruction(raw, context) ?? localDeclaration(raw, raw, none, context);
}

function forStatement(raw: RawNode, context: Lowering): tree.Statement {
  const [first, second] = raw.all(';') as [RawNode, RawNode];
  const head = raw.parts.slice(0, -1);
  const setUp = head.filter((part) => part.start < first.start).map((part) => resource(part, context));
  const condition = head.find((part) => part.start > first.start && part.start < second.start);
  return context.make('for', raw, {
    declaration: setUp.find((part) => part.kind === 'localDeclaration'),
    initializers: setUp.filter((part) => part.kind !== 'localDeclaration'),
    condition: context.optional(condition, lowerExpression),
    updates: context.list(
      head.filter((part) => part.start > second.start),
      lowerExpression,
    ),
    body: embedded(raw.child(-1), context),
  });
}

function forEachStatement(raw: RawNode, context: Lowering): tree.Statement {
  const first = raw.after('(')!;
  const last = raw.before('in')!;
  return context.make('foreach', raw, {
    isAwait: raw.child(0).type === 'await',
    variable: first === last ? loopVariable(first, context) : declarationExpression(first, last, context),
    collection: lowerExpression(raw.after('in')!, context),
    body: embedded(raw.child(-1), context),
  });
}

/** The grammar can read `List<T> item` as two comparisons. */
function loopVariable(raw: RawNode, context: Lowering): tree.Expression {
  const statement = raw.type === 'binary_expression' ? reread(context.file.text, raw, '', '=0;') : undefined;
  const [type, declarator] = statement?.find('variable_declaration')?.children ?? [];
  return type && declarator ? declarationExpression(type, declarator.child(0), context) : lowerExpression(raw, context);
}

/** The grammar gives each label a section of its own. */
function switchSections(body: RawNode, context: Lowering): tree.SwitchSection[] {
  const sections: tree.SwitchSection[] = [];
  let labels: tree.SwitchLabel[] = [];
  const raws = body.parts;
  for (const raw of raws) {
    const colon = raw.find(':')!;
    labels.push(
      context.make('switchLabel', between(raw, colon), {
        pattern: context.optional(raw.after('case'), lowerPattern),
        when: context.optional(raw.find('when_clause')?.child(1), lowerExpression),
      }),
    );
    const statements = context.list(
      raw.parts.filter((part) => part.start >= colon.end),
      lowerStatement,
    );
    if (statements.length === 0 && raw !== raws.at(-1)) continue;
    sections.push(context.make('switchSection', between(labels[0]!, raw), { labels, statements }));
    labels = [];
  }
  return sections;
}

function catchClause(raw: RawNode, context: Lowering): tree.CatchClause {
  const [type, variable] = raw.find('catch_declaration')?.parts ?? [];
  return context.make('catch', raw, {
    type: context.optional(type, lowerType),
    variable: context.optional(variable, lowerVariable),
    when: context.optional(raw.find('catch_filter_clause')?.part(0), lowerExpression),
    block: lowerBlock(raw.child(-1), context),
  });
}

function localFunction(raw: RawNode, context: Lowering): tree.Statement {
  const parameters = raw.find('parameter_list')!;
  const { type, name } = splitHead(raw, raw.find('type_parameter_list') ?? parameters);
  return context.make('localFunction', raw, {
    ...context.named(name),
    attributes: attributesOf(raw, context),
    modifiers: context.modifiers(raw),
    returnType: lowerType(type, context),
    typeParameters: typeParametersOf(raw, context),
    parameters: lowerParameters(parameters, context),
    body: bodyOf(raw, context),
  });
}
