import { exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { defineRule } from '../rule.js';

const example = (start: string): Record<string, string> => ({
  'Assets/Patrol.cs': exampleScript(
    'Patrol',
    `[SerializeField] Transform[] stops;\n\nvoid Start()\n{\n    ${start}\n}`,
  ),
  'Assets/Patrol.cs.meta': exampleMeta(),
  'Assets/Yard.unity': examplePrefab('Guard', ['stops: []']),
});

// It has no hooks: review/crashes.ts runs the scenes, and reports here what no other rule covers.
export default defineRule({
  id: 'scene-crash',
  family: 'startup',
  summary: 'A script throws when a scene is run with its Inspector values',
  guidance: {
    why: `ghostref follows the scripts of each scene through start-up, the first frames and unloading, with the values that the scene stores. An exception ends the method that Unity called, so the rest of that \`Start\` or \`Update\` does not run, and the object is left half set up. The evidence of the finding is the stack trace. Where another rule reports the cause, the stack trace is added to that finding instead.`,
    bad: example('transform.position = stops[0].position;'),
    good: example('if (stops.Length > 0) transform.position = stops[0].position;'),
    silence: `You can ignore it if something that ghostref cannot see, such as a plug-in in a DLL, sets the value before the script runs. Put the \`ghostref-ignore\` comment on any line of the stack trace. Switching the rule off switches the whole dry run off.`,
    links: [
      { title: 'Null references', url: 'https://docs.unity3d.com/Manual/null-reference-exception.html' },
      { title: 'Order of execution for event functions', url: 'https://docs.unity3d.com/Manual/execution-order.html' },
    ],
  },
});
