// How the music is arranged and printed. Each control stands for the flag of its name.

import { input, offer, select } from '../common/dom.js';
import { withSigns } from '../common/values.js';
import { keyAway } from './keys.js';

/** @import { Session } from './session.js' */
/** @import { Sheet } from './types.js' */

/** @type {[points: string, label: string][]} */
const STAFF_SIZES = [['16', 'Small'], ['auto', 'Usual'], ['22', 'Large'], ['26', 'Very large']];
const OCTAVE = 12;

/** @param {Session} session */
export function setUpPage(session) {
  /** @param {Record<string, string>} page */
  const edit = (page) => session.edit(() => ({ action: 'page', page }));
  for (const name of ['transpose', 'names', 'hand', 'staff-size']) select(name).onchange = () => edit({ [name]: select(name).value });
  for (const name of ['fingering', 'chords', 'simplify', 'no-repeats']) input(name).onchange = () => edit({ [name]: String(input(name).checked) });
  select('paper-size').onchange = () => edit({ paper: select('paper-size').value });
  session.watch('sheet', () => show(session.sheet));
}

/** @param {Sheet} sheet */
function show({ page, key }) {
  const steps = new Set([...Array.from({ length: 2 * OCTAVE + 1 }, (_, i) => OCTAVE - i), page.transposed]);
  const label = (/** @type {number} */ step) =>
    `${withSigns(keyAway(key, step - page.transposed))}, ${step === 0 ? 'as played' : `${Math.abs(step)} ${step > 0 ? 'up' : 'down'}`}`;
  offer(select('transpose'), [...steps].map((step) => [String(step), label(step)]), String(page.transposed));

  const size = String(page.staffSize || 'auto');
  offer(select('staff-size'), STAFF_SIZES.some(([points]) => points === size) ? STAFF_SIZES : [...STAFF_SIZES, [size, `${size} points`]], size);
  select('names').value = page.names || 'none';
  select('hand').value = page.hand || 'both';
  select('paper-size').value = page.paper;
  for (const name of /** @type {const} */ (['fingering', 'chords', 'simplify'])) input(name).checked = page[name];
  input('no-repeats').checked = !page.repeats;
}
