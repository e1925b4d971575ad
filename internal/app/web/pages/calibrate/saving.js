// Save and reset, and a warning before unsaved changes are lost.

import { ask } from '../common/api.js';
import { button, byId, part } from '../common/dom.js';
import { notify } from '../common/notices.js';

/** @import { Draft } from './draft.js' */

/** @param {Draft} draft */
export function setUpSaving(draft) {
  let kept = draft.profile;
  let status = '';
  const show = () => {
    button('reset').disabled = draft.profile === kept;
    part('saved').textContent = draft.profile === kept ? status : 'Not saved yet';
  };
  draft.watch(show);

  button('reset').onclick = () => draft.replace(kept);
  const save = async () => {
    const { profile } = draft;
    status = `Saved as ${await ask('api/save', profile)}`;
    kept = profile;
    notify('error', '');
    show();
  };
  button('save').onclick = save;
  const review = byId('to-review', HTMLAnchorElement);
  review.onclick = async (event) => {
    if (draft.profile === kept) return;
    event.preventDefault();
    await save();
    location.assign(review.href);
  };
  addEventListener('keydown', (event) => {
    if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    button('save').click();
  });
  addEventListener('beforeunload', (event) => {
    if (draft.profile !== kept) event.preventDefault();
  });
}
