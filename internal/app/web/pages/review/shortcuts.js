// The keyboard. page.html lists these keys for the user.

import { button, byId, part } from '../common/dom.js';

/** @import { Cursor } from './cursor.js' */
/** @import { NotePanel } from './note-panel.js' */
/** @import { Player } from './player.js' */
/** @import { Session } from './session.js' */
/** @typedef {Record<string, () => unknown>} Bindings */

/** The user goes from control to control with Tab, and so works them with Space. */
let tabbing = false;

const press = (/** @type {string} */ id) => () => part(id).click();

/**
 * @param {Session} session
 * @param {Cursor} cursor
 * @param {NotePanel} notePanel
 * @param {Player} player
 */
export function setUpShortcuts(session, cursor, notePanel, player) {
  keepFocusOnScore();
  const help = byId('help-dialog', HTMLDialogElement);
  button('help').onclick = () => help.showModal();
  button('help-close').onclick = () => help.close();

  // Keys that depend on the chosen note wait for edits under way, as those do.
  const inTurn = (/** @type {() => unknown} */ step) => () => session.inTurn(step);
  const travel = (/** @type {'undo' | 'redo'} */ action) => () => session.edit(() => ({ action }));
  /** @type {Bindings} */
  const always = {
    ' ': press('play'),
    home: press('stop'),
    l: press('loop'),
    m: press('metronome'),
    v: press('larger'),
    f: press('full-screen'),
    'ctrl+p': press('print'),
    '?': press('help'),
    '+': press('zoom-in'),
    '=': press('zoom-in'),
    '-': press('zoom-out'),
    arrowleft: inTurn(() => (session.practising ? cursor.stepBar(-1) : cursor.stepNote(-1))),
    arrowright: inTurn(() => (session.practising ? cursor.stepBar(1) : cursor.stepNote(1))),
    'shift+arrowleft': inTurn(() => cursor.stepBar(-1)),
    'shift+arrowright': inTurn(() => cursor.stepBar(1)),
  };
  /** @type {Bindings} */
  const correcting = {
    n: press('next-doubt'),
    a: inTurn(press('add')),
    'ctrl+arrowleft': inTurn(() => cursor.stepNote(-1, true)),
    'ctrl+arrowright': inTurn(() => cursor.stepNote(1, true)),
    'ctrl+a': inTurn(() => cursor.chooseAll()),
    escape: inTurn(() => session.select([])),
    'ctrl+z': travel('undo'),
    'ctrl+shift+z': travel('redo'),
    'ctrl+y': travel('redo'),
  };
  /** @type {Bindings} */
  const withNote = {
    arrowup: () => notePanel.transpose(1),
    arrowdown: () => notePanel.transpose(-1),
    'shift+arrowup': () => notePanel.transpose(12),
    'shift+arrowdown': () => notePanel.transpose(-12),
    '[': () => notePanel.resize(-1),
    ']': () => notePanel.resize(1),
    ',': () => notePanel.move(-1),
    '.': () => notePanel.move(1),
    h: () => notePanel.changeHand(),
    delete: () => notePanel.remove(),
    backspace: () => notePanel.remove(),
  };
  /**
   * A key never changes a note that cannot be seen: it brings that into view first.
   * @param {string} chord
   */
  const changing = (chord) => {
    const { note } = session;
    if (!withNote[chord] || player.playing) return undefined;
    if (!note) return session.stepsWaiting ? withNote[chord] : undefined; // an arrow may be waiting to choose one
    return cursor.view.shows(note.bar) ? withNote[chord] : () => cursor.view.reveal(note.bar);
  };

  document.addEventListener('keydown', (event) => {
    const chord = chordOf(event);
    const action = always[chord] ?? (session.practising ? undefined : (correcting[chord] ?? changing(chord)));
    if (!action || belongsToControl(event.target, chord)) return;
    event.preventDefault();
    action();
  });
}

/** A control that was used with the pointer does not keep the keys, or Space and the arrows would work it again. */
function keepFocusOnScore() {
  /** @param {Event} event */
  const release = ({ type, target }) => {
    const control = { click: 'button, [type=checkbox]', change: 'select, [type=range]' }[type] ?? 'input';
    if (tabbing || !(target instanceof Element) || !target.closest(control) || target.closest('dialog')) return;
    if (target.closest(control) === document.activeElement) part('score').focus({ preventScroll: true });
  };
  addEventListener('keydown', ({ key }) => (tabbing ||= key === 'Tab'), { capture: true });
  addEventListener('pointerdown', () => (tabbing = false), { capture: true });
  addEventListener('keyup', (event) => event.key === 'Enter' && release(event));
  for (const type of ['click', 'change']) addEventListener(type, release, { capture: true });
}

/** @param {KeyboardEvent} event */
function chordOf(event) {
  const key = event.key.toLowerCase();
  // Layouts differ in which signs need Shift, AltGr or Option.
  const sign = /^[^a-z]$/.test(key);
  const ctrl = event.metaKey || (event.ctrlKey && !event.getModifierState('AltGraph'));
  return [ctrl && 'ctrl', !sign && event.altKey && 'alt', !sign && event.shiftKey && 'shift', key].filter(Boolean).join('+');
}

/**
 * @param {EventTarget | null} target
 * @param {string} chord
 */
function belongsToControl(target, chord) {
  if (!(target instanceof HTMLElement)) return false;
  if (target.closest('dialog')) return true;
  if (target.matches('[type=range]')) return /arrow|home/.test(chord);
  if (target.matches('[role=tab]') && chord.startsWith('arrow')) return true;
  if (target.matches('button, [type=checkbox]')) return chord === ' ' && tabbing;
  if (target.matches('select, [type=number]') && chord === ' ') return tabbing;
  // Undo is a field's own only while something is being typed there.
  return target.matches('input, select') && (Boolean(target.dataset.typing) || !/^ctrl\+(shift\+)?[zyp]$/.test(chord));
}
