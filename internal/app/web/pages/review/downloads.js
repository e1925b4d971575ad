// The download buttons. The file is fetched first, so that a failure is shown and not saved.

import { request } from '../common/api.js';
import { button, saveFile, select } from '../common/dom.js';

/** @import { Session } from './session.js' */

/**
 * @param {Session} session
 * @param {string} inputName
 */
export function setUpDownloads(session, inputName) {
  for (const format of ['musicxml', 'mid', 'pdf']) {
    const control = button(`download-${format}`);
    const label = control.textContent;
    control.onclick = async () => {
      if (control.textContent !== label) return;
      control.textContent = `${label}…`;
      try {
        await session.inTurn(() => {}); // the click may have just ended an edit of the title
        saveFile(await (await request(`download/${format}?backing=${select('backing').value}`)).blob(), `${inputName.replace(/\.[^.]*$/, '')}.${format}`);
      } finally {
        control.textContent = label;
      }
    };
  }
}
