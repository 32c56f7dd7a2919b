import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { addTo } from '../collections.js';
import type { MemberSymbol, TypeSymbol } from '../symbols.js';
import { SourceEvent, SourceField, SourceMethod, SourceProperty, type Header } from './source-members.js';

const SPECIAL_NAMES = new Map([
  ['constructor', '.ctor'],
  ['destructor', '~'],
]);

/** The members of all parts of one type. */
export class MemberTable {
  readonly all: MemberSymbol[] = [];
  readonly byName = new Map<string, MemberSymbol[]>();
  /** Also maps `#if` alternates, and the bodiless half of a partial method, to their member. */
  readonly byNode = new Map<syntax.Node, MemberSymbol>();

  constructor(
    private readonly binder: Binder,
    private readonly type: TypeSymbol,
  ) {
    const members = type.declarations.flatMap((part) => part.members).filter((member) => member.kind !== 'type');
    for (const member of members) if (!isPartialSignature(member)) this.addMember(member);
    for (const signature of members.filter(isPartialSignature)) this.addPartialSignature(signature);
    for (const part of type.declarations) this.addImplied(part);
  }

  private add(symbol: MemberSymbol, nodes: readonly syntax.Node[]): void {
    this.all.push(symbol);
    addTo(this.byName, symbol.name, symbol);
    for (const node of nodes) this.byNode.set(node, symbol);
  }

  private addMember(member: syntax.Member): void {
    const { binder, type } = this;
    const readings = [member, ...member.alternates];
    if (member.kind === 'field') return this.addFields(readings.filter((reading) => reading.kind === 'field'));

    const header = headerOf(member.name, readings);
    if (member.kind === 'method') {
      const name = SPECIAL_NAMES.get(member.form) ?? member.name;
      this.add(new SourceMethod(binder, type, { ...header, name }, member), readings);
    } else if (member.kind === 'enumMember') {
      this.add(new SourceField(binder, type, { ...header, modifiers: ['public', 'const'] }, member), readings);
    } else {
      const Member = member.form === 'event' ? SourceEvent : SourceProperty;
      this.add(new Member(binder, type, header, member), readings);
    }
  }

  private addFields(readings: readonly syntax.FieldDeclaration[]): void {
    const byName = new Map<string, syntax.Variable[]>();
    for (const variable of readings.flatMap((field) => field.variables)) addTo(byName, variable.name, variable);
    for (const [name, variables] of byName) {
      const fields = variables.map((variable) => variable.parent as syntax.FieldDeclaration);
      const Member = fields[0]!.isEvent ? SourceEvent : SourceField;
      this.add(new Member(this.binder, this.type, headerOf(name, fields), variables[0]!), variables);
    }
  }

  private addPartialSignature(signature: syntax.MethodDeclaration): void {
    const implementation = this.byName.get(signature.name)?.find((member) => {
      const isPartial = member.kind === 'method' && member.modifiers.includes('partial');
      return isPartial && member.declaration?.body && member.parameters.length === signature.parameters.length;
    });
    if (implementation) this.byNode.set(signature, implementation);
    else this.addMember(signature);
  }

  /** A delegate's `Invoke`, a primary constructor, and a record's positional properties. */
  private addImplied(part: syntax.TypeDeclaration): void {
    if (!part.parameters) return;
    const { binder, type } = this;
    const name = part.keyword === 'delegate' ? 'Invoke' : '.ctor';
    const types = part.returnType ? [part.returnType] : [];
    this.add(new SourceMethod(binder, type, { name, modifiers: ['public'], attributes: [], types }, part), [part]);
    if (!part.isRecord) return;
    for (const parameter of part.parameters) {
      if (this.byName.has(parameter.name) || !parameter.type) continue;
      const { name, attributes } = parameter;
      const header = { name, attributes, modifiers: ['public'], types: [parameter.type] };
      this.add(new SourceProperty(binder, type, header, parameter), []);
    }
  }
}

function isPartialSignature(member: syntax.Member): member is syntax.MethodDeclaration {
  return member.kind === 'method' && member.modifiers.includes('partial') && !member.body;
}

/** An attribute counts if any configuration has it. */
function headerOf(name: string, readings: readonly syntax.Member[]): Header {
  const attributes = new Map<number, syntax.Attribute>();
  const types: syntax.TypeNode[] = [];
  for (const reading of readings) {
    for (const attribute of reading.attributes) {
      if (!attributes.has(attribute.start)) attributes.set(attribute.start, attribute);
    }
    const type = reading.kind === 'method' ? reading.returnType : 'type' in reading && reading.type;
    if (type) types.push(type);
  }
  return { name, modifiers: readings[0]!.modifiers, attributes: [...attributes.values()], types };
}
