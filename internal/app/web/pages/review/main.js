// Puts the review page together.

import { ask } from '../common/api.js';
import { link, part } from '../common/dom.js';
import { notify } from '../common/notices.js';
import { setUpAdding } from './add-dialog.js';
import { setUpBand } from './band.js';
import { setUpBars } from './bar-panel.js';
import { Cursor } from './cursor.js';
import { setUpDownloads } from './downloads.js';
import { setUpGestures } from './gestures.js';
import { setUpHistory } from './history.js';
import { setUpLayout } from './layout.js';
import { Loop } from './loop.js';
import { NotePanel } from './note-panel.js';
import { setUpPage } from './page-panel.js';
import { setUpPiece } from './piece-panel.js';
import { Player } from './player.js';
import { Practice } from './practice.js';
import { Printout } from './printing.js';
import { awaitReading } from './reading.js';
import { setUpSaving } from './saving.js';
import { Session } from './session.js';
import { setUpShortcuts } from './shortcuts.js';
import { loadMedia, setUpTransport } from './transport.js';
import { setUpZoom } from './zoom.js';

/** @import { Job, Sheet } from './types.js' */

async function start() {
  await Promise.all([describe(), awaitReading()]);
  const [job, sheet] = await Promise.all([describe(), /** @type {Promise<Sheet>} */ (ask('api/sheet'))]);
  document.body.classList.remove('unread');
  showWarnings(job, sheet);

  const session = new Session(sheet);
  const player = new Player(session);
  setUpTransport(player);
  const cursor = new Cursor(session, player);
  const loop = new Loop(session, player, cursor.view);
  new Practice(session, player, loop, cursor.view);
  setUpGestures(session, cursor, loop);
  setUpShortcuts(session, cursor, new NotePanel(session, player), player);
  setUpLayout(session);
  setUpZoom(cursor.view);
  setUpAdding(session, player, cursor.view);
  setUpPiece(session);
  setUpBars(session, player);
  setUpBand(session, player, job.backing ?? '');
  setUpPage(session);
  setUpHistory(session);
  setUpSaving(session);
  setUpDownloads(session, job.name);
  new Printout(session, cursor.view);
  if (job.isVideo || job.isSound) loadMedia(session, player, job.isVideo);
}

async function describe() {
  /** @type {Job} */
  const job = await ask('api/job');
  part('name').textContent = job.name;
  document.title = `${job.name} · Review`;
  link(job.links);
  return job;
}

/**
 * @param {Job} job
 * @param {Sheet} sheet
 */
function showWarnings({ warnings = [] }, { corrections, overridden, remarks = [], warnings: ofScore = [] }) {
  [...remarks, ...warnings, ...ofScore].forEach((text, index) => notify(`reading-${index}`, text));
  if (overridden) notify('overridden', `Your saved corrections take the place of ${overridden.join(', ')} here.`);
  if (corrections.some(({ matched }) => !matched)) {
    notify('lost', 'Some saved corrections are for notes that were not read this time. They are in red under “Corrections”.');
  }
}

start();
