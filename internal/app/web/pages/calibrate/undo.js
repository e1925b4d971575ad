// Undo and redo.

import { button } from '../common/dom.js';

/** @import { Draft } from './draft.js' */

/** @param {Draft} draft */
export function setUpUndo(draft) {
  button('undo').onclick = () => draft.travel('past');
  button('redo').onclick = () => draft.travel('future');
  draft.watch(() => {
    button('undo').disabled = draft.past.length === 0;
    button('redo').disabled = draft.future.length === 0;
  });
  addEventListener('keydown', (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
    event.preventDefault();
    draft.travel(key === 'y' || event.shiftKey ? 'future' : 'past');
  });
}
