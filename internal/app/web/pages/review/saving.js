// Whether the corrections are saved, and whether the scores on disk have them.

import { ask } from '../common/api.js';
import { make, part, say } from '../common/dom.js';
import { notify } from '../common/notices.js';

/** @import { Session } from './session.js' */
/** @import { Scores, Sheet } from './types.js' */

/** Milliseconds between questions while the scores are being written. */
const FOLLOW = 400;

const list = new Intl.ListFormat('en-GB');

/** @param {Session} session */
export function setUpSaving(session) {
  let latest = 0;
  let told = '';
  /** @param {object} [replace] asks for the scores from other settings to be replaced */
  const follow = async (replace) => {
    const turn = ++latest;
    showStatus(session.sheet, { updating: true });
    /** @type {Scores} */
    let scores = await ask('api/scores', replace);
    while (scores.updating && turn === latest) {
      await new Promise((resolve) => setTimeout(resolve, FOLLOW));
      scores = await ask('api/scores');
    }
    if (turn !== latest) return;
    showStatus(session.sheet, scores);
    const news = JSON.stringify([scores.edited, scores.other, scores.error]);
    // Before any correction, an older score lacks nothing. A notice that was dismissed stays so.
    if (news === told || (session.sheet.revision === 0 && session.sheet.corrections.length === 0)) return;
    told = news;
    explain(scores, () => follow({}));
  };
  // The next edit tells of a server that has stopped.
  session.watch('sheet', () => follow().catch(() => {}));
}

/**
 * @param {Sheet} sheet
 * @param {Scores} scores
 */
function showStatus({ revision, saveError, file }, { updating, current = [], edited = [], other = [], error }) {
  const old = [...edited, ...other];
  let text = 'Saved as corrections';
  if (updating) text = 'Saving…';
  else if (old.length > 0 || error) text = `Saved, but not in ${error ? 'the score on disk' : list.format(old)}`;
  else if (current.length > 0) text = `Saved, also in ${list.format(current)}`;
  say('saved', saveError ? 'Not saved' : revision > 0 ? text : '');
  part('saved').title = `${text}. The corrections are in ${file}.`;
  part('saved').classList.toggle('failed', Boolean(saveError));
  notify('save', saveError ? `Your corrections are not saved, so download the score before you stop. ${saveError}` : '');
}

/**
 * @param {Scores} scores
 * @param {() => void} replace
 */
function explain({ edited, other, error }, replace) {
  notify('edited', edited ? `You have edited ${list.format(edited)}, so your corrections are not put there. Download the score to have them.` : '');
  notify('other', other ? `The score in ${list.format(other)} was made with other settings, and is not up to date.` : '',
    make('button', { id: 'replace', onclick: replace }, 'Replace with this score'));
  notify('unwritten', error ? `The score on disk is not up to date: ${error}.` : '');
}
