// Where the user is in the score: moving between notes and bars, and showing the place.

import { button, part, say } from '../common/dom.js';
import { clamp } from '../common/values.js';
import { ScoreView } from './score-view.js';

/** @import { Player } from './player.js' */
/** @import { Session } from './session.js' */
/** @import { Note } from './types.js' */

/** @param {Note[]} notes */
const headsOf = (notes) => new Set(notes.map(({ head }) => head));

export class Cursor {
  #session;
  #player;
  /** The bar that was last shown as current. */
  #bar = -1;

  /**
   * @param {Session} session
   * @param {Player} player
   */
  constructor(session, player) {
    this.#session = session;
    this.#player = player;
    this.view = new ScoreView(session);
    session.watch('select', () => this.#show());
    player.addEventListener('time', () => this.#show());
    part('position').addEventListener('input', () => this.view.reveal(player.bar));
    part('stop').addEventListener('click', () => this.view.reveal(player.bar));
    button('next-doubt').onclick = () => this.nextDoubt();
  }

  /**
   * Goes to a place that was clicked.
   * @param {{bar: number, source?: number}} place on the page
   * @param {'alone' | 'also' | 'up to'} how its note is chosen
   */
  goTo({ bar, source }, how) {
    const { note: last, chosen, sheet: { notes, bars } } = this.#session;
    const note = this.#inThisPass(notes.filter(({ head }) => head === source));
    if (!note) {
      if (how === 'alone' || !last) this.#goToBar(this.#inThisPass(bars.flatMap(({ printed }, i) => (printed === bar ? [{ bar: i }] : [])))?.bar ?? 0);
    } else if (how === 'alone' || !last) {
      this.#goToNote(note);
    } else if (how === 'also') {
      const others = chosen.filter(({ head }) => head !== source);
      this.#session.select(others.length < chosen.length ? others : [...chosen, note]);
    } else {
      const [from, to] = [Math.min(last.start, note.start), Math.max(last.start, note.start)];
      const between = notes.filter(({ start, hand }) => from <= start && start <= to && (hand === last.hand || hand === note.hand));
      this.#session.select([...chosen, ...between]);
    }
  }

  /** @param {Set<number>} heads */
  chooseHeads(heads) {
    this.#session.select(this.#session.sheet.notes.filter(({ source }) => heads.has(source)));
  }

  /** The last one chosen is one in view, so that the keys act at once. */
  chooseAll() {
    const notes = this.#session.sheet.notes.filter(({ source, head }) => source === head);
    const seen = notes.find(({ bar }) => this.view.shows(bar));
    this.#session.select([...notes.filter((note) => note !== seen), ...(seen ? [seen] : [])]);
  }

  /**
   * @param {number} step 1 or -1
   * @param {boolean} [keep] the notes that are chosen stay so
   */
  stepNote(step, keep) {
    const { note, sheet: { notes } } = this.#session;
    const next = note ? notes[notes.indexOf(note) + step] : (notes.find(({ bar }) => bar >= this.#player.bar) ?? notes.at(-1));
    if (!next) return;
    this.#goToNote(next, keep ? this.#session.chosen.filter((other) => other !== next) : []);
    this.view.reveal(next.bar);
  }

  /** @param {number} step 1 or -1 */
  stepBar(step) {
    const bar = clamp(this.#player.bar + step, 0, this.#session.sheet.bars.length - 1);
    this.#goToBar(bar);
    this.view.reveal(bar);
  }

  nextDoubt() {
    const doubtful = this.#doubtful();
    const bar = doubtful.find((index) => this.#startOf(index) > this.#player.time && index !== this.#reached()) ?? doubtful[0];
    if (bar === undefined) return;
    this.#goToBar(bar);
    this.view.reveal(bar);
  }

  /**
   * Picks among the times that something is played: the first, unless a repeat is under way.
   * @template {{bar: number}} T
   * @param {T[]} times
   */
  #inThisPass(times) {
    const { bar } = this.#player;
    if (!this.#isRepeat(bar)) return times[0];
    return times.toSorted((a, b) => Math.abs(a.bar - bar) - Math.abs(b.bar - bar))[0];
  }

  /** @param {number} bar */
  #isRepeat(bar) {
    return this.#session.printed[this.#session.onPage(bar)]?.start !== this.#startOf(bar);
  }

  /** The current bar, or -1 before the music starts. */
  #reached() {
    const { bar, time } = this.#player;
    return time === 0 && this.#startOf(0) > 0 ? -1 : bar;
  }

  /** @param {number} bar */
  #startOf(bar) {
    return this.#session.sheet.bars[bar]?.start ?? 0;
  }

  #doubtful() {
    const { printed, sheet: { bars } } = this.#session;
    return bars.flatMap((bar, index) => (printed[bar.printed]?.doubt && !this.#isRepeat(index) ? [index] : []));
  }

  /**
   * @param {Note} note
   * @param {Note[]} [others] to be chosen with it
   */
  #goToNote(note, others = []) {
    if (!this.#player.playing) this.#player.seek(note.start);
    this.#session.select([...others, note]);
    this.#player.audition(note);
  }

  /** @param {number} bar */
  #goToBar(bar) {
    this.#session.select([]);
    this.#player.seek(this.#startOf(bar));
  }

  #show() {
    const { playing, sounding } = this.#player;
    const bar = this.#reached();
    const moved = playing && bar !== this.#bar;
    this.#bar = playing ? bar : -1;
    if (moved) this.view.reveal(bar, true);
    const { note } = this.#session;
    if (moved && note && !this.view.shows(note.bar)) this.#session.select([]);
    this.view.mark({ bar: this.#session.onPage(bar), sounding: headsOf(sounding), selected: headsOf(this.#session.chosen) });

    const count = this.#doubtful().length;
    const { doubt, number } = this.#session.printed[this.#session.onPage(bar)] ?? {};
    const tally = count === 1 ? '1 bar deserves a second look' : `${count} bars deserve a second look`;
    const text = doubt ? `Bar ${number}: ${doubt}` : count ? tally : 'No bar is in doubt';
    say('doubt', text);
    button('next-doubt').disabled = count === 0;
  }
}
