// How far a lesson has been read.

import { percent } from './values.js';

/** @typedef {{state: 'unread' | 'waiting' | 'reading' | 'ready' | 'failed', share: number, error?: string}} Status */

/** @param {Status} status */
export const isBusy = ({ state }) => state === 'waiting' || state === 'reading';

/** @param {Status} status of a lesson that is busy */
export function progressText({ state, share }) {
  if (state === 'waiting') return 'Waiting its turn…';
  return share > 0 && share < 1 ? `Reading the notes… ${percent(share)}` : 'Reading the notes…';
}

/**
 * @param {HTMLProgressElement} bar
 * @param {number} share at 0 and 1 nothing is known of the time left
 */
export function showShare(bar, share) {
  if (share > 0 && share < 1) bar.value = share;
  else bar.removeAttribute('value');
}
