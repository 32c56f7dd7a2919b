// How findings speak of a reference that leads nowhere.
import { basename } from 'node:path/posix';
import type { Hole } from '../analysis/lost-assets/index.js';
import { code } from '../diagnostics/quote.js';

/** What the Inspector calls a key, near enough: `m_Sprite` and `<Sprite>k__BackingField` are `Sprite`. */
function slotOf({ keys, type }: Hole): string {
  const names = keys.map((key) => key.replace(/^<(.*)>k__BackingField$/, '$1'));
  if (type) return [type.name, ...names].join('.');
  return (names.findLast((name) => name !== 'm_Texture' && name !== 'second') ?? '').replace(/^m_/, '');
}

/** Such as "`Cannon` in `Deck.unity` still has it in `Cannon.ball`". */
export function describeHole(hole: Hole): string {
  const file = code(basename(hole.path));
  const isNamed = hole.holder !== '' && !basename(hole.path).startsWith(`${hole.holder}.`);
  if (hole.kind === 'placed-prefab') return `${file} still places it${isNamed ? ` as ${code(hole.holder)}` : ''}`;
  const who = isNamed ? `${code(hole.holder)} in ${file}` : file;
  const slot = slotOf(hole);
  return slot === '' ? `${who} still refers to it` : `${who} still has it in ${code(slot)}`;
}

export function effectOf({ kind, keys, effect }: Hole): string {
  if (kind === 'placed-prefab') return 'Unity shows "Missing Prefab" there, and the object is not in the game.';
  if (kind === 'field-never-read') return 'The Inspector shows "Missing", but no code that can run reads the field.';
  if (kind === 'script-field') return 'The Inspector shows "Missing", and the script reads null.';
  if (kind === 'drawn' || kind === 'drawn-once-enabled') {
    return keys[0] === 'm_Materials' || keys[0] === 'm_Shader'
      ? 'The object is drawn pink.'
      : 'The object is not drawn.';
  }
  return effect === 'doubtful'
    ? 'The reference is now empty, which matters only if it is still used.'
    : 'Unity loads nothing for that reference.';
}
