import { exposedResults, resultHazardsIn } from '../../analysis/nullness/index.js';
import { isTestCode } from '../../semantics/test-code.js';
import { exposureReport, hazardReport, nullLinks } from '../../wording/null-paths.js';
import { defineRule } from '../rule.js';

const example = (price: string): string => `using System.Collections.Generic;

public class Ware
{
    public string Name;
    public int Price;
}

public class Stall
{
    readonly List<Ware> wares = new List<Ware>();

    Ware Named(string name)
    {
        foreach (var ware in wares)
        {
            if (ware.Name == name) return ware;
        }
        return null;
    }

    public bool Sells(string name) => Named(name) != null;
    public string Label(string name) => Named(name)?.Name;
    public int PriceOf(string name) => ${price};
}
`;

export default defineRule({
  id: 'maybe-null-result',
  family: 'nullness',
  summary: 'The result of a method or getter that can give null is used without a test',
  aliases: ['CS8602', 'PossibleNullReferenceException'],
  guidance: {
    why: `A method that returns null for "not found" relies on each caller to test. Where the other callers do, the one that
does not throws the first time that nothing is found. Passing the result to a method that dereferences it is a use too.

In a review, a change that makes a method return null, or removes the test of a result, gets one comment that lists the uses.`,
    bad: example('Named(name).Price'),
    good: example('Named(name)?.Price ?? 0'),
    silence: `It is left alone after a test of an equal call, of the same key or collection (\`ContainsKey\`, \`Count\`, a bound), or
of what makes the method give null, and where most callers trust the result. It is a notice for a library's member, such as
\`FirstOrDefault\`, for \`as\`, for a key that is constant, computed from a size or that the code has stored, and where few other callers test. \`GetComponent\` and \`Find\` have rules of their own. Write
\`Call()!\`, or assert, where you know that there is a result.`,
    links: nullLinks,
  },
  visit: {
    unit(unit, { model, report }) {
      if (isTestCode(model, unit)) return;
      for (const hazard of resultHazardsIn(model, unit.file)) {
        report(hazardReport(hazard, (name) => `${name} can give null, which is used without a test`));
      }
    },
  },
  compare(context) {
    exposedResults(context).map(exposureReport).forEach(context.report);
  },
});
