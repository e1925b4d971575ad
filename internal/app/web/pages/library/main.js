// Puts the library page together.

import { ask } from '../common/api.js';
import { button, make, part } from '../common/dom.js';
import { Arrivals } from './arrivals.js';
import { setUpRecording } from './recorder.js';
import { Shelves } from './shelves.js';

/** @import { Job } from './types.js' */

async function start() {
  /** @type {Job} */
  const job = await ask('api/job');
  part('name').textContent = job.folder;
  const shelves = new Shelves();
  setUpRecording(new Arrivals(job, shelves));
  button('quit').onclick = async () => {
    await ask('api/quit', {});
    shelves.close();
    button('quit').hidden = part('search').hidden = true;
    document.querySelector('main')?.replaceChildren(make('p', { id: 'nothing', className: 'hint' }, 'vid2score has stopped. You can close this page.'));
  };
  await shelves.load();
}

start();
