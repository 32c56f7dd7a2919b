import { expect, test } from 'vitest';
import { check } from '../../src/review/check.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';

/** The rules that report when `padding` plain statements stand on both sides of `middle`. */
async function rulesFor(middle: string, padding: number): Promise<string[]> {
  const plain = 'count++;\n'.repeat(padding);
  const code = `using UnityEngine;
    public class Trap : MonoBehaviour {
      int count;
      System.Collections.IEnumerator OnTriggerEnter(Collider other) {
        var lamp = other.GetComponent<Light>();
        ${plain} ${middle} ${plain}
        lamp.range = 1;
        yield break;
      }
    }`;
  const { findings } = await check({ snapshot: memorySnapshot({ 'Assets/Trap.cs': code }) });
  return findings.map(({ rule }) => rule);
}

test.each([
  ['', 'unchecked-get-component'],
  ['lamp = null;', 'null-dereference'],
  ['DestroyImmediate(lamp);', 'use-after-destroy'],
  ['if (lamp == null) yield break;', undefined],
  ['bool has = lamp != null; if (!has) yield break;', undefined],
  ['if (lamp == null) yield break; Destroy(lamp); count++; yield return null;', 'use-after-destroy'],
])('a long block with `%s` in it is judged as a short one is', async (middle, rule) => {
  const short = await rulesFor(middle, 1);
  expect(short).toEqual(rule ? expect.arrayContaining([rule]) : []);
  expect(await rulesFor(middle, 80)).toEqual(short);
});
