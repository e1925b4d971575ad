// Bar lines and metres from a chosen place on.

import { button, offer, say, select } from '../common/dom.js';
import { METRES } from './piece-panel.js';

/** @import { Player } from './player.js' */
/** @import { Session } from './session.js' */

/**
 * @param {Session} session
 * @param {Player} player
 */
export function setUpBars(session, player) {
  const list = select('bar-metre');
  let bar = -1;
  const show = () => {
    bar = session.note?.bar ?? player.bar;
    const { number, metre, setMetre = '' } = session.sheet.bars[bar] ?? {};
    say('bar-label', `From bar ${number}`);
    const choices = [...new Set([...METRES, setMetre])].filter(Boolean).map((value) => /** @type {[string, string]} */ ([value, value]));
    offer(list, [['', setMetre ? 'Automatic' : `${metre} (as it is)`], ...choices], setMetre);
  };
  session.watch('select', show);
  // A list that is open must stay with its bar while the music moves on.
  player.addEventListener('time', () => (session.note?.bar ?? player.bar) !== bar && document.activeElement !== list && show());

  list.onchange = async () => {
    const [time, { sheet }, chosen] = [list.value, session, bar];
    await session.edit(() => (session.sheet === sheet ? { action: 'metre', bar: chosen, time } : undefined));
    // The bar's start may have moved a little, and left the cursor in the bar before.
    if (!player.playing && !session.note) player.seek(session.sheet.bars[chosen]?.start ?? player.time);
  };
  button('bar-here').onclick = () => session.edit(() => session.note && { action: 'bar', notes: [session.note.source] });
}
