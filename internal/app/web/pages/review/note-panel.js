// The chosen notes: what is known of them, and the ways to change them.

import { button, fill, input, make, offer, part, select } from '../common/dom.js';
import { brief, clock, percent, withSigns } from '../common/values.js';
import { nextValue, VALUE_CHOICES } from './note-values.js';

/** @import { Player } from './player.js' */
/** @import { Session } from './session.js' */
/** @import { Edit, Note } from './types.js' */

export class NotePanel {
  #session;
  #player;

  /**
   * @param {Session} session
   * @param {Player} player
   */
  constructor(session, player) {
    this.#session = session;
    this.#player = player;
    button('lower').onclick = () => this.transpose(-1);
    button('raise').onclick = () => this.transpose(1);
    button('earlier').onclick = () => this.move(-1);
    button('later').onclick = () => this.move(1);
    button('other-hand').onclick = () => this.changeHand();
    button('delete').onclick = () => this.remove();
    input('pitch').onchange = () => {
      const pitch = input('pitch').value;
      return this.#change(() => ({ pitch }));
    };
    select('value').onchange = () => {
      const quarters = Number(select('value').value);
      return this.#change(() => ({ quarters }));
    };
    session.watch('select', () => this.#show());
  }

  /** @param {number} semitones */
  async transpose(semitones) {
    await this.#change(() => ({ semitones }));
    if (this.#session.note) this.#player.audition(this.#session.note);
  }

  /** @param {number} step 1 for longer, -1 for shorter */
  resize(step) {
    return this.#change((note) => {
      const quarters = nextValue(note, step);
      return quarters ? { quarters } : undefined;
    });
  }

  /** @param {number} step 1 for later, -1 for earlier */
  move(step) {
    return this.#change((note) => ({ later: step * stepOf(note) }));
  }

  changeHand() {
    return this.#change((note) => ({ hand: otherHand(note) }));
  }

  async remove() {
    await this.#change(() => ({ action: 'delete' }));
    part('score').focus({ preventScroll: true }); // the button has gone with the note
  }

  /** @param {(note: Note) => Partial<Edit> | undefined} describe is given the note that was chosen last */
  #change(describe) {
    return this.#session.edit(() => {
      const { note, chosen } = this.#session;
      const change = note && describe(note);
      return change && { action: 'change', notes: chosen.map(({ source }) => source), ...change };
    });
  }

  #show() {
    const { note, chosen, sheet } = this.#session;
    part('note').hidden = !note;
    part('no-note').hidden = Boolean(note);
    if (!note) return;
    const facts = chosen.length > 1 ? { Chosen: `${chosen.length} notes` } : {
      Pitch: withSigns(note.name),
      Hand: note.hand,
      Value: note.value,
      Tie: note.heads > 1 ? `${note.heads} notes` : 'none',
      Place: `bar ${sheet.bars[note.bar]?.number}, beat ${brief(note.beat)}`,
      Time: clock(note.start, 2),
      Tuplet: note.tuplet ?? 'none',
      Confidence: confidenceOf(note),
    };
    part('facts').replaceChildren(...Object.entries(facts).flatMap(([name, fact]) => [make('dt', {}, name), make('dd', {}, fact)]));
    fill(input('pitch'), chosen.length > 1 ? '' : note.name);
    input('pitch').disabled = chosen.length > 1;
    const length = String(note.quarters);
    const listed = VALUE_CHOICES.some(([quarters]) => quarters === length);
    offer(select('value'), listed ? VALUE_CHOICES : [[length, note.value], ...VALUE_CHOICES], length);
    button('other-hand').textContent = `To ${otherHand(note)} hand`;
    button('bar-here').disabled = chosen.length > 1 || note.beat === 1;
  }
}

/**
 * Returns the quarter notes by which a note moves: a sixteenth, or in a tuplet one of its own notes.
 * @param {Note} note
 */
const stepOf = ({ tuplet, quarters }) => (tuplet ? quarters : Math.min(quarters || 0.25, 0.25));

/** @param {Note} note */
const otherHand = ({ hand }) => (hand === 'left' ? 'right' : 'left');

/** @param {Note} note */
function confidenceOf({ corrected, confidence }) {
  if (corrected) return 'corrected';
  return confidence ? percent(confidence) : 'unknown';
}
