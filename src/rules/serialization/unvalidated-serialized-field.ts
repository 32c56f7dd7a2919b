import { isEverChecked, useOf } from '../../analysis/null-flow/index.js';
import {
  hasUnknownAttribute,
  isConditionallyCompiled,
  isMarkedRequired,
  isSetByCode,
  memberNameAround,
} from '../../analysis/script-needs/index.js';
import { declarationOf, ownStoredMembersOf, type StoredMember } from '../../analysis/stored-data/index.js';
import { addMember, insertFirstStatement } from '../../fixes/edits.js';
import { mentionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { qualifiedNameAt } from '../../semantics/type-names.js';
import { derivesFrom, findMembers, hasUnknownBase } from '../../semantics/types.js';
import type { Node, TypeDeclaration } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import { exampleScript } from '../../wording/example-assets.js';
import { code, defineRule, type ProposedFix, type RuleContext, type TextEdit } from '../rule.js';

const example = (awake: string): string =>
  exampleScript(
    'Torch',
    `[SerializeField] Light flame;\n\n${awake}public void Ignite()\n{\n    flame.enabled = true;\n}`,
  );

export default defineRule({
  id: 'unvalidated-serialized-field',
  family: 'serialization',
  summary: 'A serialized reference is used with no check, assert or `OnValidate`',
  offByDefault: true,
  guidance: {
    why: `An empty Inspector slot shows only when the code that uses it runs, which may be long after the object was set up. An assert
in \`Awake\` names the field and the object at once, and costs nothing in a release build. This rule is a convention for teams
that want one on every reference; \`unassigned-serialized-field\` reports the slots that really are empty.`,
    bad: example(''),
    good: example('void Awake()\n{\n    Debug.Assert(flame != null, "flame is not assigned", this);\n}\n\n'),
    silence: `Fields that code tests, asserts, sets or names in \`OnValidate\`, fields that are marked as required, and fields that are never
dereferenced are left alone.`,
    links: [
      {
        title: 'MonoBehaviour.OnValidate',
        url: 'https://docs.unity3d.com/ScriptReference/MonoBehaviour.OnValidate.html',
      },
      { title: 'SerializeField', url: 'https://docs.unity3d.com/ScriptReference/SerializeField.html' },
    ],
  },
  visit: { type: check },
});

function check(node: TypeDeclaration, { model, report }: RuleContext): void {
  const type = node.keyword === 'class' ? model.declaredSymbol(node) : undefined;
  if (!type || !derivesFrom(type, 'UnityEngine.Object')) return;
  const unvalidated = ownStoredMembersOf(model, type).flatMap((member) => {
    const use = declarationOf(member).file === node.file && unvalidatedUseOf(model, member);
    return use ? { member, use } : [];
  });

  const members = unvalidated.map(({ member }) => member);
  for (const { member, use } of unvalidated) {
    report({
      at: declarationOf(member),
      kind: 'unchecked-reference',
      title: `Nothing checks that ${code(member.name)} is assigned`,
      message:
        `${code(member.name)} is set in the Inspector, and ${code(memberNameAround(use))} uses it without a check. ` +
        'If it is left empty, that shows only when this code runs.',
      symbol: member.name,
      evidence: [{ node: use, note: `${code(member.name)} is used here` }],
      fix: assertInAwake(model, node, member, members),
    });
  }
}

function unvalidatedUseOf(model: Model, member: StoredMember): Node | undefined {
  if (!model.isUnityObject(member.type) || isMarkedRequired(model, member) || hasUnknownAttribute(member))
    return undefined;
  const mentions = mentionsOf(model, member);
  if (mentions.some((mention) => memberNameAround(mention) === 'OnValidate')) return undefined;
  if (isEverChecked(model, member) || isSetByCode(model, member)) return undefined;
  return mentions.find((mention) => useOf(model, mention));
}

function assertInAwake(
  model: Model,
  node: TypeDeclaration,
  member: StoredMember,
  all: readonly StoredMember[],
): ProposedFix | undefined {
  const type = member.container;
  const assertable = all.filter((other) => !isConditionallyCompiled(declarationOf(other)));
  if (!assertable.includes(member) || !derivesFrom(type, 'UnityEngine.MonoBehaviour')) return undefined;
  const debug = qualifiedNameAt(model, 'UnityEngine.Debug', declarationOf(member));
  const assertOn = (field: StoredMember): string =>
    `${debug}.Assert(${writtenNameOf(field)} != null, "${field.name} is not assigned", this);`;

  const [awake] = type.membersNamed('Awake');
  let edits: readonly TextEdit[] | undefined;
  if (awake?.kind === 'method' && awake.declaration?.file === node.file && !awake.isStatic) {
    const isHidden = descendants(awake.declaration, 'variable').some(({ name }) => name === member.name);
    edits =
      isHidden || awake.parameters.length > 0
        ? undefined
        : insertFirstStatement(model, awake.declaration, assertOn(member));
  } else if (member === assertable[0] && canAddAwake(model, type)) {
    // One fix asserts them all, since each would add an `Awake` of its own.
    const lastField = node.members.findLast(({ kind }) => kind === 'field');
    const edit = addMember(
      node,
      `void Awake()\n{\n${assertable.map((field) => `    ${assertOn(field)}\n`).join('')}}`,
      lastField,
    );
    edits = edit && [edit];
  }
  return edits && { safety: 'safe', description: 'Assert in `Awake` that it is assigned', edits };
}

function writtenNameOf({ declaration }: StoredMember): string {
  return declaration!.file.text.slice(declaration!.nameSpan.start, declaration!.nameSpan.end);
}

/** A new `Awake` must neither hide an inherited one nor be hidden by a subclass. */
function canAddAwake(model: Model, type: TypeSymbol): boolean {
  return (
    !hasUnknownBase(type) &&
    [type, ...model.subtypesOf(type)].every((relative) => findMembers(relative, 'Awake').length === 0)
  );
}
