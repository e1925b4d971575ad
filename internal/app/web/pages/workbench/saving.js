// The program's file changes only when the user saves.

import { ask, StaleError } from '../common/api.js';
import { button, make, say } from '../common/dom.js';
import { notify } from '../common/notices.js';

/** @import { Editor } from './editor.js' */

/** @param {Editor} editor */
export function setUpSaving(editor) {
  let saved = editor.text;
  const show = () => say('saved', editor.text === saved ? 'Saved' : 'Not saved');
  const save = async (/** @type {boolean} */ insist) => {
    const { text } = editor;
    try {
      await ask('api/save', { text, saved: insist ? null : saved });
    } catch (error) {
      if (!(error instanceof StaleError)) throw error;
      notify('saving', `Not saved: ${error.message}. Reload this page to see that version.`, make('button', { id: 'insist', onclick: () => save(true) }, 'Replace it'));
      return;
    }
    saved = text;
    notify('saving', '');
    show();
  };
  button('save').onclick = () => save(false);
  editor.addEventListener('change', show);
  addEventListener('beforeunload', (event) => editor.text !== saved && event.preventDefault());
}
