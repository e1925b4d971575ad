// The form that adds a note. It starts from the chosen note, or the current bar.

import { button, byId, input, offer, part, select } from '../common/dom.js';
import { messageOf } from '../common/notices.js';
import { brief, parseNumber } from '../common/values.js';
import { VALUE_CHOICES } from './note-values.js';

/** @import { Player } from './player.js' */
/** @import { ScoreView } from './score-view.js' */
/** @import { Session } from './session.js' */

/**
 * @param {Session} session
 * @param {Player} player
 * @param {ScoreView} view
 */
export function setUpAdding(session, player, view) {
  const dialog = byId('add-dialog', HTMLDialogElement);
  button('add-cancel').onclick = () => dialog.close();

  button('add').onclick = () => {
    const { note, sheet: { bars } } = session;
    const bar = bars[note?.bar ?? player.bar];
    Object.assign(input('add-bar'), { min: bars[0]?.number, max: bars.at(-1)?.number, value: bar?.number });
    input('add-beat').value = brief(note?.beat ?? bar?.firstBeat ?? 1);
    input('add-pitch').value = note?.name ?? 'C4';
    offer(select('add-value'), VALUE_CHOICES, String(note?.quarters));
    select('add-value').value ||= '1';
    select('add-hand').value = note?.hand ?? 'right';
    part('add-problem').textContent = '';
    dialog.showModal();
    input('add-pitch').select();
  };

  part('add-form').onsubmit = async (event) => {
    event.preventDefault();
    try {
      await session.edit(() => ({
        action: 'add',
        pitch: input('add-pitch').value,
        bar: session.sheet.bars.findIndex(({ number }) => number === input('add-bar').valueAsNumber),
        beat: parseNumber(input('add-beat').value),
        quarters: Number(select('add-value').value),
        hand: select('add-hand').value,
      }));
      dialog.close();
      if (!session.note) return;
      view.reveal(session.note.bar);
      player.audition(session.note);
    } catch (error) {
      part('add-problem').textContent = messageOf(error);
    }
  };
}
