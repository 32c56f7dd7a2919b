import { elementHazardsIn } from '../../analysis/nullness/index.js';
import { isTestCode } from '../../semantics/test-code.js';
import { hazardReport, nullLinks } from '../../wording/null-paths.js';
import { defineRule } from '../rule.js';

const example = (weight: string): string => `public class Item
{
    public int Weight;
}

public class Belt
{
    readonly Item[] slots = new Item[4];

    public void Put(int slot, Item item) => slots[slot] = item;
    public void Drop(int slot) => slots[slot] = null;
    public bool IsFree(int slot) => slots[slot] == null;

    public int Weight()
    {
        var sum = 0;
        foreach (var item in slots) sum += ${weight};
        return sum;
    }
}
`;

export default defineRule({
  id: 'maybe-null-element',
  family: 'nullness',
  summary: 'An element of a collection that can hold null is used without a test',
  guidance: {
    why: `A collection that marks a free place with null needs a test in every loop over it. The loop that lacks one works while
the collection is full, and throws at the first gap.`,
    bad: example('item.Weight'),
    good: example('item?.Weight ?? 0'),
    silence: `It is left alone where no code stores null or checks the elements, after the method has filled or swept the collection, and
under a test of the same index, and for an index that no loop counts through.`,
    links: nullLinks,
  },
  visit: {
    unit(unit, { model, report }) {
      if (isTestCode(model, unit)) return;
      for (const hazard of elementHazardsIn(model, unit.file)) {
        report(hazardReport(hazard, (name) => `An element of ${name} may be null here`));
      }
    },
  },
});
