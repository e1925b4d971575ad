// The backing band to play along with, and its mixer.

import { ask } from '../common/api.js';
import { input, make, part, select } from '../common/dom.js';

/** @import { Line } from '../common/instruments.js' */
/** @import { Player } from './player.js' */
/** @import { Session } from './session.js' */

/** Whatever plays the chords has a name of its own. */
const PLAYERS = ['Chords', 'Bass', 'Drums'];

/**
 * @param {Session} session
 * @param {Player} player
 * @param {string} style the one to start with, if any
 */
export function setUpBand(session, player, style) {
  /** @type {Line[]} */
  let lines = [];
  let asked = 0;
  const level = (/** @type {string} */ name) => input(`level-${name.toLowerCase()}`).valueAsNumber;
  const mix = () => player.setBand(lines.map((line) => ({ ...line, level: level(PLAYERS.includes(line.name) ? line.name : 'Chords') })), lines.length > 0 ? level('Piano') : 1);
  for (const name of ['Piano', ...PLAYERS]) {
    const id = `level-${name.toLowerCase()}`;
    part('mixer').append(make('label', { htmlFor: id }, name), make('input', { id, type: 'range', max: '1', step: '0.05', value: '1', onchange: mix }));
  }
  const fetchBand = async () => {
    const [turn, { value }] = [++asked, select('backing')];
    part('mixer').hidden = !value;
    /** @type {Line[]} */
    const answer = value ? await ask('api/backing', { style: value }) : [];
    if (turn !== asked || lines.length + answer.length === 0) return;
    lines = answer;
    mix();
  };
  select('backing').value = style;
  select('backing').onchange = fetchBand;
  session.watch('sheet', fetchBand);
}
