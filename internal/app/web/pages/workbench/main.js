// Puts the workbench together.

import { ask, request } from '../common/api.js';
import { button, input, offer, part, saveFile, say, select } from '../common/dom.js';
import { engraveAll } from '../common/engraver.js';
import { notify } from '../common/notices.js';
import { Editor } from './editor.js';
import { Playback } from './playback.js';
import { setUpSaving } from './saving.js';
import { showTracks } from './tracks.js';

/** @import { Opening, Result, Verdict } from './types.js' */

/** Milliseconds of rest from typing before the text is checked. */
const PAUSE = 250;
const PIXELS_PER_SPACE = 7;
const FEWEST_SPACES = 70;

/** @type {Opening} */
const opening = await ask('api/job');
const editor = new Editor(part('editor'), opening.text, opening.blocks);
const playback = new Playback();
let [checker, runs] = [0, 0];

const program = () => ({ text: editor.text, seed: input('seed').value });

/** Returns whether the text has no problem. */
async function check() {
  const { text } = editor;
  /** @type {Verdict} */
  const verdict = await ask('api/check', { text });
  if (text !== editor.text) return false;
  editor.mark(verdict);
  Object.assign(button('problem'), { hidden: !verdict.problem, textContent: verdict.problem ?? '', onclick: () => editor.goTo(verdict.where) });
  if (!verdict.tracks) return false;
  Object.assign(part('tracks'), { inert: false, ariaBusy: 'false' });
  showTracks(verdict.tracks, opening.instruments, (insert, where) => {
    if (text !== editor.text) return; // the places are those of an earlier text
    editor.replace(insert, where);
    run();
  });
  return true;
}

async function run() {
  const turn = ++runs;
  clearTimeout(checker);
  part('score').ariaBusy = 'true';
  try {
    if (!(await check())) return;
    /** @type {Result} */
    const { xml, parts } = await ask('api/run', program());
    if (turn !== runs) return;
    playback.load(parts);
    const pages = await engraveAll(xml, Math.max(part('score').clientWidth / PIXELS_PER_SPACE, FEWEST_SPACES));
    if (turn !== runs) return;
    part('score').replaceChildren(...pages);
    part('score').classList.remove('stale');
    notify('error', '');
  } finally {
    if (turn === runs) part('score').ariaBusy = 'false';
  }
}

async function format() {
  const { text } = editor;
  /** @type {string} */
  const formatted = await ask('api/format', { text });
  if (text === editor.text && formatted !== text) editor.replace(formatted);
}

say('name', opening.name);
document.title = `${opening.name} · Workbench`;
input('seed').value = opening.seed;
setUpSaving(editor);
editor.addEventListener('change', () => {
  part('score').classList.add('stale');
  part('tracks').ariaBusy = 'true';
  clearTimeout(checker);
  checker = setTimeout(async () => (part('tracks').inert = !(await check())), PAUSE);
});

offer(select('examples'), [['', 'Examples…'], ...Object.keys(opening.examples).map((name) => /** @type {[string, string]} */ ([name, name]))], '');
select('examples').onchange = () => {
  editor.replace(opening.examples[select('examples').value] ?? editor.text);
  select('examples').value = '';
  run();
};
button('undo').onclick = () => editor.undo();
button('redo').onclick = () => editor.redo();
button('complete').onmousedown = (event) => event.preventDefault(); // leaving the text would close the list
button('complete').onclick = () => editor.complete();
button('format').onclick = format;
button('run').onclick = input('seed').onchange = run;
button('again').onclick = () => {
  input('seed').value = /^\d+$/.test(input('seed').value) ? String(BigInt(input('seed').value) + 1n) : '0';
  run();
};
for (const kind of ['musicxml', 'mid', 'pdf']) {
  button(`download-${kind}`).onclick = async () =>
    saveFile(await (await request(`download/${kind}`, program())).blob(), opening.name.replace(/[^.]*$/, kind));
}
addEventListener('keydown', (event) => {
  const command = event.ctrlKey || event.metaKey;
  const id = (command && { Enter: 'run', s: 'save' }[event.key]) || (event.altKey && event.shiftKey && event.code === 'KeyF' && 'format');
  if (!id) return;
  event.preventDefault();
  button(id).click();
});
run();
