import { exposedMembers, memberHazardsIn } from '../../analysis/nullness/index.js';
import { isTestCode } from '../../semantics/test-code.js';
import { exposureReport, hazardReport, nullLinks } from '../../wording/null-paths.js';
import { defineRule } from '../rule.js';

const example = (follow: string): string => `using UnityEngine;

public class Hound : MonoBehaviour
{
    Transform quarry;

    public void Chase(Transform target) => quarry = target;
    public void GiveUp() => quarry = null;
    public bool IsBusy() => quarry != null;
    public string Status() => quarry != null ? quarry.name : "idle";

    void Update()
    {
        ${follow}
    }
}
`;

export default defineRule({
  id: 'maybe-null-member',
  family: 'nullness',
  summary: 'A field or property that can be null is used without a test',
  aliases: ['CS8602', 'PossibleNullReferenceException'],
  guidance: {
    why: `A member that is set late, or set back to null, is null for part of its object's life. When the code around it tests
for that and one method does not, that method throws as soon as it runs at the wrong moment.

The same holds for the field behind a lazy property, for a field that \`Awake\` reads and \`Start\` sets, for an injected
field that a constructor reads, for a field that only \`OnValidate\` sets and Unity does not store, and for a use just after a call
that empties the member.

In a review, a change that first sets a member to null, destroys it, or removes its test gets one comment that lists the uses.`,
    bad: example('transform.LookAt(quarry.position);'),
    good: example('if (quarry != null) transform.LookAt(quarry.position);'),
    silence: `It is left alone where a constructor, \`Awake\`, \`OnEnable\`, \`Start\` or the Inspector fills the member and nothing
empties it, where every caller tests it, under a flag that is set with it, after a call that fills it, and where most of the
file trusts it. It is a notice for a singleton, for a member that is only set late and not used each frame, and where few other methods test. Write \`member!\`, or assert, where you know
that it is set.`,
    links: nullLinks,
  },
  visit: {
    unit(unit, { model, report }) {
      if (isTestCode(model, unit)) return;
      for (const hazard of memberHazardsIn(model, unit.file)) {
        report(hazardReport(hazard, (name) => `${name} may be null here`));
      }
    },
  },
  compare(context) {
    exposedMembers(context).map(exposureReport).forEach(context.report);
  },
});
