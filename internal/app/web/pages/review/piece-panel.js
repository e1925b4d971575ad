// The settings of the whole piece. Each can go back to what was detected.

import { button, fill, input, offer, part, say, select } from '../common/dom.js';
import { brief, parseNumber, withSigns } from '../common/values.js';
import { keyAway, KEYS } from './keys.js';
import { VALUES } from './note-values.js';

/** @import { Session } from './session.js' */
/** @import { Piece, Sheet } from './types.js' */
/** @typedef {[value: string, label: string]} Choice */

export const METRES = '2/4 3/4 4/4 5/4 6/4 7/4 2/2 3/2 4/2 3/8 5/8 6/8 7/8 9/8 12/8'.split(' ');
/** Pickups are offered in sixteenths; this is in quarter notes. */
const PICKUP_STEP = 0.25;

/** @param {Session} session */
export function setUpPiece(session) {
  /** @param {(sheet: Sheet) => Piece} change */
  const edit = (change) => session.edit(() => ({ action: 'piece', piece: { ...session.sheet.piece, ...change(session.sheet) } }));

  /**
   * @param {HTMLInputElement | HTMLSelectElement} field
   * @param {(value: string, sheet: Sheet) => Piece} change
   */
  const bind = (field, change) => {
    field.onchange = () => {
      const { value } = field;
      return edit((sheet) => change(value, sheet));
    };
  };
  bind(input('title'), (title) => ({ title }));
  bind(input('composer'), (composer) => ({ composer }));
  bind(input('tempo'), (text) => ({ bpm: text.trim() ? parseNumber(text) : undefined }));
  bind(select('metre'), (time, { piece }) => ({ time, pickup: fitting(piece.pickup, time) }));
  bind(select('pickup'), (quarters) => ({ pickup: quarters ? Number(quarters) : undefined }));
  bind(select('key'), (key) => ({ key }));
  bind(select('hands'), (hands) => ({ hands }));

  /** @param {number} factor */
  const scale = (factor) =>
    edit(({ tempo, metre, piece }) => ({ bpm: tempo * factor, pickup: fitting(piece.pickup && piece.pickup * factor, metre) }));
  button('half').onclick = () => scale(1 / 2);
  button('double').onclick = () => scale(2);

  session.watch('sheet', () => show(session.sheet));
}

/** @param {Sheet} sheet */
function show(sheet) {
  const { piece } = sheet;
  fill(input('title'), sheet.title);
  fill(input('composer'), sheet.composer);
  fill(input('tempo'), brief(sheet.tempo));
  const { otherTempo = 0, fitting: better } = sheet;
  part('other-tempo').hidden = !otherTempo && !better;
  say('other-tempo', better
    ? `The tempo that was asked for fits the notes badly; ${Math.round(better)} fits them.`
    : `A tempo of ${Math.round(otherTempo)} fits almost as well.`);

  const metreLabel = (/** @type {string} */ metre) => (metre === sheet.runnerUp ? `${metre} (fits almost as well)` : metre);
  offerWithAutomatic('metre', METRES, metreLabel, piece.time, sheet.metre);
  offerWithAutomatic('key', KEYS, withSigns, piece.key, keyAway(sheet.key, -sheet.page.transposed));
  const pickups = Array.from({ length: Math.ceil(barLength(sheet.metre) / PICKUP_STEP) }, (_, i) => String(i * PICKUP_STEP));
  offerWithAutomatic('pickup', pickups, pickupLabel, piece.pickup?.toString(), String(sheet.pickup));

  /** @type {Choice[]} */
  const asRead = sheet.handsKnown || piece.hands === 'swapped' || piece.hands === 'by-reach'
    ? [['', 'By colour or track'], ['swapped', 'Swapped'], ['by-reach', 'By reach']]
    : [['', 'By reach']];
  offer(select('hands'), [...asRead, ['right', 'All in the right hand'], ['left', 'All in the left hand']], piece.hands ?? '');
}

/**
 * @param {string} id
 * @param {string[]} values
 * @param {(value: string) => string} label
 * @param {string | undefined} chosen
 * @param {string} inUse
 */
function offerWithAutomatic(id, values, label, chosen, inUse) {
  const all = [...new Set(chosen ? [...values, chosen] : values)];
  const choices = all.map((value) => /** @type {Choice} */ ([value, label(value)]));
  offer(select(id), [['', chosen ? 'Automatic' : `${label(inUse)} (automatic)`], ...choices], chosen ?? '');
}

/** @param {string} text a number of quarter notes */
function pickupLabel(text) {
  const quarters = Number(text);
  if (quarters === 0) return 'None';
  const name = VALUES.find(([length]) => length === quarters)?.[1];
  return name ? `One ${name}` : `${brief(quarters)} quarters`;
}

/** @param {string} metre as in "6/8" */
function barLength(metre) {
  const [beats = 4, unit = 4] = metre.split('/').map(Number);
  return (4 * beats) / unit;
}

/**
 * Returns a pickup if it is shorter than a bar. One that is not goes back to being detected.
 * @param {number | undefined} pickup
 * @param {string} metre
 */
function fitting(pickup, metre) {
  return pickup !== undefined && pickup < barLength(metre) ? pickup : undefined;
}
