// The sheet and the chosen notes, and the one queue through which both change.

import { ask, StaleError } from '../common/api.js';
import { notify } from '../common/notices.js';

/** @import { Bar, Edit, Note, Sheet } from './types.js' */

/** Sends "sheet" when the score has changed, and "select" when the chosen notes have. */
export class Session extends EventTarget {
  /** @type {Note[]} in the order of choosing */
  chosen = [];
  /** The clicks on the score are for the loop, and change nothing. */
  practising = false;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** While any are, the chosen notes may be about to change. */
  stepsWaiting = 0;

  /** @param {Sheet} sheet */
  constructor(sheet) {
    super();
    this.sheet = sheet;
    /** The bars on the page, where a repeated one stands once. */
    this.printed = printedBars(sheet);
  }

  /** The note that was chosen last. */
  get note() {
    return this.chosen.at(-1);
  }

  /**
   * Returns the index on the page of a bar as played, or -1.
   * @param {number} bar
   */
  onPage(bar) {
    return this.sheet.bars[bar]?.printed ?? -1;
  }

  /**
   * Calls a listener now, and after each event of a type.
   * @param {'sheet' | 'select'} type
   * @param {() => void} listener
   */
  watch(type, listener) {
    this.addEventListener(type, listener);
    listener();
  }

  /** @param {Note[]} notes */
  select(notes) {
    this.chosen = [...new Map(notes.map((note) => [note.head, note])).values()];
    this.dispatchEvent(new Event('select'));
  }

  /**
   * Runs a step once the edits under way are done, so that quick key presses build on each other.
   * @param {() => unknown} step
   */
  async inTurn(step) {
    this.stepsWaiting++;
    const done = this.#queue.then(step).finally(() => this.stepsWaiting--);
    this.#queue = done.catch(() => {});
    await done; // a failure goes to the caller, or else to the page's error notice
  }

  /** @param {() => Edit | undefined} describe is asked when the edit's turn comes */
  edit(describe) {
    return this.inTurn(async () => {
      const edit = describe();
      if (!edit) return;
      try {
        this.#show(await ask('api/edit', { ...edit, revision: this.sheet.revision }), edit);
        notify('error', shortfall(edit, this.note));
      } catch (error) {
        // Showing the sheet again also puts back a field whose value was refused.
        this.#show(error instanceof StaleError ? await ask('api/sheet') : this.sheet);
        throw error;
      }
    });
  }

  /** Catches up with another window's edits. */
  refresh() {
    return this.inTurn(async () => {
      /** @type {Sheet} */
      const sheet = await ask('api/sheet');
      if (sheet.revision !== this.sheet.revision) this.#show(sheet);
    });
  }

  /**
   * @param {Sheet} sheet
   * @param {Edit} [edit]
   */
  #show(sheet, edit) {
    const before = edit?.action === 'delete' ? [] : this.chosen;
    const edited = new Map(sheet.notes.map((note) => [note.source, note]));
    const chosen = edit && sheet.chosen ? sheet.chosen.map((source) => edited.get(source)) : before.map((note) => counterpart(note, sheet.notes));
    this.sheet = sheet;
    this.printed = printedBars(sheet);
    this.chosen = chosen.filter((note) => note !== undefined);
    this.dispatchEvent(new Event('sheet'));
    this.select(this.chosen);
  }
}

/** @param {Sheet} sheet */
function printedBars({ bars }) {
  /** @type {Bar[]} */
  const printed = [];
  for (const bar of bars) (printed[bar.printed] ??= { ...bar }).doubt ||= bar.doubt;
  return printed;
}

/**
 * Says so if a note was not written with the length asked for, as inside a tuplet.
 * @param {Edit} edit
 * @param {Note | undefined} note
 */
function shortfall({ quarters }, note) {
  if (!quarters || !note || note.quarters === quarters) return '';
  return 'That length does not fit the rhythm there, so the note has the nearest one that does.';
}

/** How far a note may move, in seconds, when it is notated again. */
const DRIFT = 0.05;

/**
 * Finds a note of an earlier sheet, though undo may have changed its pitch.
 * @param {Note} old
 * @param {Note[]} notes
 */
function counterpart(old, notes) {
  const interval = (/** @type {Note} */ note) => Math.abs(note.pitch - old.pitch);
  return notes.filter((note) => Math.abs(note.start - old.start) < DRIFT).sort((a, b) => interval(a) - interval(b))[0];
}
