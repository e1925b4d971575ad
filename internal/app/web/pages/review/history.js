// Undo and redo, and the list of corrections.

import { button, make, part } from '../common/dom.js';

/** @import { Session } from './session.js' */

/** @param {Session} session */
export function setUpHistory(session) {
  button('undo').onclick = () => session.edit(() => ({ action: 'undo' }));
  button('redo').onclick = () => session.edit(() => ({ action: 'redo' }));
  session.watch('sheet', () => {
    const { sheet } = session;
    button('undo').disabled = !sheet.canUndo;
    button('redo').disabled = !sheet.canRedo;
    showCorrections(session);
  });
}

/** @param {Session} session */
function showCorrections(session) {
  const { sheet } = session;
  const items = sheet.corrections.map(({ text, matched }, correction) => {
    // A second click, queued behind the first, would meet another correction at this index.
    const revert = () => session.edit(() => (session.sheet === sheet ? { action: 'revert', correction } : undefined));
    return make(
      'li',
      { className: matched ? 'row' : 'row lost' },
      make('span', {}, matched ? text : `${text} (no such note was read)`),
      make('button', { className: 'quiet', title: 'Take back', ariaLabel: `Take back: ${text}`, onclick: revert }, '×'),
    );
  });
  part('corrections').replaceChildren(...items.reverse());
  part('corrections-section').hidden = items.length === 0;
}
