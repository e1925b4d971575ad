// Puts the calibration page together.

import { ask } from '../common/api.js';
import { button, input, link, part } from '../common/dom.js';
import { notify } from '../common/notices.js';
import { setUpColours } from './colours.js';
import { Draft } from './draft.js';
import { setUpFrame } from './frame.js';
import { setUpHandles } from './handles.js';
import { drawOverlay } from './overlay.js';
import { setUpRange } from './range.js';
import { setUpSaving } from './saving.js';
import { setUpTimeline } from './timeline.js';
import { setUpUndo } from './undo.js';

/** @import { Job, Profile } from './types.js' */

async function start() {
  /** @type {Job} */
  const job = await ask('api/job');
  part('name').textContent = job.name;
  document.title = `${job.name} · Calibrate`;
  link(job.links);
  notify('detection', job.notice);
  if (job.profile.octave_guessed) notify('octave', 'The picture does not settle the octave. Check that C4 is middle C.');

  const draft = new Draft(job.profile);
  draft.watch(drawOverlay);
  setUpHandles(draft);
  setUpRange(draft);
  setUpRegion(draft);
  setUpTimeline(draft, job.seconds);
  setUpFrame(draft, setUpColours(draft));
  setUpDetecting(draft);
  setUpUndo(draft);
  setUpSaving(draft);
}

/** @param {Draft} draft */
function setUpRegion(draft) {
  input('below').onchange = () => draft.change({ notes_below: input('below').checked, region: undefined });
  button('auto-region').onclick = () => draft.change({ region: undefined });
  draft.watch(({ notes_below, region }) => {
    input('below').checked = notes_below === true;
    button('auto-region').disabled = !region;
  });
}

/** @param {Draft} draft */
function setUpDetecting(draft) {
  const control = button('detect');
  const label = control.textContent;
  control.onclick = async () => {
    Object.assign(control, { disabled: true, textContent: 'Detecting…' });
    try {
      /** @type {Profile} */
      const found = await ask('api/detect', {});
      draft.replace({ ...found, start: draft.profile.start, end: draft.profile.end });
    } finally {
      Object.assign(control, { disabled: false, textContent: label });
    }
  };
}

start();
