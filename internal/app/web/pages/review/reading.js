// The wait for the notes. The engraver loads meanwhile, so the score follows at once.

import { ask } from '../common/api.js';
import { button, byId, part, say } from '../common/dom.js';
import { isBusy, progressText, showShare } from '../common/reading.js';
import { warmUp } from './warm-up.js';

/** @import { Status } from '../common/reading.js' */

/** Returns once the lesson is read, however many tries that takes. */
export async function awaitReading() {
  const bar = byId('reading-share', HTMLProgressElement);
  let warm = false;
  for (;;) {
    /** @type {Status} */
    let status = await ask('api/read', {});
    part('reading-remedies').hidden = true;
    for (; isBusy(status); status = await ask('api/reading')) {
      say('reading-text', progressText(status));
      if (status.share > 0 && !warm) warmUp(() => isBusy(status));
      warm ||= status.share > 0;
      bar.hidden = false;
      showShare(bar, status.share);
    }
    if (status.state === 'ready') return;
    say('reading-text', `This lesson could not be read: ${status.error}.`);
    bar.hidden = true;
    part('reading-remedies').hidden = false;
    await new Promise((resolve) => (button('read-again').onclick = resolve));
  }
}
