// The keyboard's range and octave.

import { ask } from '../common/api.js';
import { button, offer, select } from '../common/dom.js';
import { HIGHEST_KEY, keyName, LOWEST_KEY, withSigns } from '../common/values.js';
import { keyboardOf, stretched } from './geometry.js';

/** @import { Draft } from './draft.js' */
/** @import { Profile } from './types.js' */

/** @type {[lowest: number, highest: number][]} the keyboards known by their number of keys */
const SIZES = [[21, 108], [28, 103], [36, 96], [36, 84], [48, 84], [48, 72]];
const OCTAVE = 12;
const HIGHEST_MIDI = 127;

/** @param {Draft} draft */
export function setUpRange(draft) {
  let latest = 0;
  /** @type {Map<string, Profile>} the lanes that each pattern of keys last had, which may have been measured */
  const earlier = new Map();
  /**
   * Lays keys out between the keyboard's ends.
   * @param {number} lowest
   * @param {number} highest
   * @param {boolean} [evenly] else as they were before, if there were such keys before
   */
  const layOut = async (lowest, highest, evenly) => {
    const turn = ++latest;
    const { left, right } = keyboardOf(draft.profile);
    earlier.set(patternOf(draft.profile.lowest_key, draft.profile.highest_key), draft.profile);
    const known = evenly ? undefined : earlier.get(patternOf(lowest, highest));
    if (known) {
      draft.change(shifted({ ...known, lanes: stretched(known, left, right) }, lowest - known.lowest_key));
      return;
    }
    const lanes = await ask('api/lanes', { lowest, highest, left, right }).catch((error) => {
      show(draft.profile);
      throw error;
    });
    if (turn === latest) draft.change({ lanes, lowest_key: lowest, highest_key: highest });
  };
  select('lowest').onchange = select('highest').onchange = () => layOut(Number(select('lowest').value), Number(select('highest').value));
  button('even').onclick = () => layOut(draft.profile.lowest_key, draft.profile.highest_key, true);
  select('size').onchange = () => {
    const size = SIZES[select('size').selectedIndex];
    return size && layOut(...size);
  };
  button('octave-down').onclick = () => draft.change(shifted(draft.profile, -OCTAVE));
  button('octave-up').onclick = () => draft.change(shifted(draft.profile, OCTAVE));

  /** @type {Profile['lanes'] | undefined} */
  let shown;
  draft.watch((profile) => {
    if (profile.lanes !== shown) show(profile);
    shown = profile.lanes;
  });
}

/**
 * Keyboards that differ only by octaves look the same.
 * @param {number} lowest
 * @param {number} highest
 */
const patternOf = (lowest, highest) => `${lowest % OCTAVE}+${highest - lowest}`;

/**
 * @param {Profile} profile
 * @param {number} by semitones
 * @returns {Partial<Profile>}
 */
function shifted({ lanes, lowest_key, highest_key }, by) {
  return {
    lanes: lanes.map((lane) => ({ ...lane, key: lane.key + by })).filter(({ key }) => key >= 0 && key <= HIGHEST_MIDI),
    lowest_key: lowest_key + by,
    highest_key: highest_key + by,
  };
}

/** @param {Profile} profile */
function show({ lowest_key: lowest, highest_key: highest }) {
  const first = Math.min(lowest, LOWEST_KEY);
  const keys = Array.from({ length: Math.max(highest, HIGHEST_KEY) - first + 1 }, (_, i) => first + i);
  const choices = keys.map((key) => /** @type {[string, string]} */ ([String(key), withSigns(keyName(key))]));
  offer(select('lowest'), choices, String(lowest));
  offer(select('highest'), choices, String(highest));

  const standard = SIZES.some(([from, to]) => from === lowest && to === highest);
  const sizes = standard ? SIZES : [...SIZES, /** @type {[number, number]} */ ([lowest, highest])];
  offer(select('size'), sizes.map(([from, to]) => [`${from}-${to}`, `${to - from + 1} keys`]), `${lowest}-${highest}`);

  button('octave-down').disabled = lowest - OCTAVE < 0;
  button('octave-up').disabled = highest + OCTAVE > HIGHEST_MIDI;
}
