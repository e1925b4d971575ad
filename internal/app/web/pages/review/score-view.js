// The scrolling score. Only the lines in or near view are engraved, so an edit
// shows as soon in a long piece as in a short one.

import { ask, StaleError } from '../common/api.js';
import { make, part } from '../common/dom.js';
import { engrave } from '../common/engraver.js';
import { breakLines } from './line-breaks.js';
import { Line } from './line.js';

/** @import { Excerpt } from '../common/engraver.js' */
/** @import { Marks } from './line.js' */
/** @import { Session } from './session.js' */
/** @import { Bar } from './types.js' */

/** Pixels to a staff space at a zoom of 1. */
const SPACE = 8.5;
/** Staff spaces kept for a line that is not engraved yet. */
const USUAL_HEIGHT = 21;
/** Lines within this many pixels of the view are engraved ahead. */
const AHEAD = 500;

export class ScoreView {
  #scroller = part('score');
  #list = part('lines');
  #session;
  /** @type {Line[]} */
  #lines = [];
  /** @type {Bar[]} as laid out */
  #bars = [];
  /** @type {Marks} */
  #marks = { bar: -1, selected: new Set(), sounding: new Set(), stumbled: new Set() };
  /** @type {{from: number, to: number} | undefined} the glide under way */
  #glide;
  #zoom = 1;
  #pageWidth = 0;
  #working = false;

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
    session.watch('sheet', () => this.#layOut());
    this.#scroller.addEventListener('scroll', () => this.#catchUp());
    new ResizeObserver(() => (this.#measure() === this.#pageWidth ? this.#catchUp() : this.#layOut())).observe(this.#scroller);
    for (const type of ['scrollend', 'wheel']) this.#scroller.addEventListener(type, () => (this.#glide = undefined), { passive: true });
  }

  /** Lines in or near view are still to be engraved. */
  get busy() {
    return this.#working;
  }

  /**
   * Returns the bar of the page that the pointer is at or nearest to, and the head there if there is one.
   * @param {MouseEvent} pointer
   */
  locate(pointer) {
    const line = this.#lines.findLast(({ element }) => element.getBoundingClientRect().top <= pointer.clientY) ?? this.#lines[0];
    return line?.stale === false ? line.locate(pointer) : undefined;
  }

  /** @param {DOMRect} area of the window */
  headsWithin(area) {
    return new Set(this.#lines.flatMap((line) => line.within(area)));
  }

  /**
   * Tells whether the middle of a bar's line is in view, or will be when the page has stopped moving.
   * @param {number} bar as played
   */
  shows(bar) {
    const { offsetTop = NaN, offsetHeight = 0 } = this.#lines.find((line) => line.holds(this.#session.onPage(bar)))?.element ?? {};
    const { scrollTop, clientHeight } = this.#scroller;
    const { from = NaN, to = NaN } = this.#glide ?? {};
    const onCourse = (scrollTop - from) * (to - scrollTop) >= 0;
    const below = offsetTop + offsetHeight / 2 - (onCourse ? to : scrollTop);
    return below >= 0 && below <= clientHeight;
  }

  /** @param {number} zoom */
  setZoom(zoom) {
    this.#zoom = zoom;
    this.#layOut();
  }

  /** @param {Partial<Marks>} marks those that change */
  mark(marks) {
    Object.assign(this.#marks, marks);
    for (const line of this.#lines) line.mark(this.#marks);
  }

  /**
   * Scrolls a bar into view, if it is not.
   * @param {number} bar as played
   * @param {boolean} [readAhead] the next line must be in view too
   */
  reveal(bar, readAhead = false) {
    const index = this.#lines.findIndex((line) => line.holds(this.#session.onPage(bar)));
    const first = this.#lines[index]?.element;
    if (!first) return;
    const last = (readAhead && this.#lines[index + 1]?.element) || first;
    const { scrollTop, clientHeight } = this.#scroller;
    if (first.offsetTop >= scrollTop && last.offsetTop + last.offsetHeight <= scrollTop + clientHeight) return;
    const margin = readAhead ? 0 : Math.max(clientHeight - first.offsetHeight, 0) / 3;
    const top = index === 0 ? 0 : first.offsetTop - margin;
    // A long glide would be thrown off by the lines that are engraved on the way.
    const glide = Math.abs(top - scrollTop) < clientHeight && !matchMedia('(prefers-reduced-motion)').matches;
    this.#glide = glide ? { from: scrollTop, to: top } : undefined;
    this.#scroller.scrollTo({ top, behavior: glide ? 'smooth' : 'instant' });
  }

  #measure() {
    return Math.floor(this.#list.clientWidth / (SPACE * this.#zoom));
  }

  #layOut() {
    const restore = this.#notePlace();
    const { printed: bars, sheet: { title, composer } } = this.#session;
    part('score-title').textContent = title;
    part('score-composer').textContent = composer;
    this.#bars = bars;
    this.#pageWidth = this.#measure();
    this.#list.style.setProperty('--line-height', `${USUAL_HEIGHT * SPACE * this.#zoom}px`);
    const spans = breakLines(bars, this.#pageWidth);
    for (const spare of this.#lines.splice(spans.length)) spare.element.remove();
    spans.forEach((span, index) => {
      const line = (this.#lines[index] ??= new Line());
      if (!line.element.isConnected) this.#list.append(line.element);
      line.assign(span);
    });
    restore();
    this.#catchUp();
  }

  /** Returns a function that scrolls the music now at the top of the view back there. */
  #notePlace() {
    const scroller = this.#scroller;
    const top = this.#lines.find(({ element }) => element.offsetTop + element.offsetHeight > scroller.scrollTop);
    if (!top || scroller.scrollTop === 0) return () => {};
    // Bars come and go with the metre, so the place is kept as a time.
    const seconds = ((this.#bars[top.span.from]?.start ?? 0) + (this.#bars[top.span.to - 1]?.end ?? 0)) / 2;
    const { offsetTop } = top.element;
    const { scrollTop } = scroller;
    return () => {
      const line = this.#lines.findLast(({ span }) => (this.#bars[span.from]?.start ?? 0) <= seconds);
      const shift = (line?.element.offsetTop ?? offsetTop) - offsetTop;
      if (shift !== 0) scroller.scrollTop = scrollTop + shift;
    };
  }

  /** Engraves stale lines until none is left near the view. */
  async #catchUp() {
    if (this.#working) return;
    this.#working = true;
    try {
      for (let line = this.#mostWanted(); line; line = this.#mostWanted()) {
        this.#list.ariaBusy = 'true';
        await this.#update(line);
      }
    } finally {
      this.#working = false;
      this.#list.ariaBusy = 'false';
    }
  }

  /** Chooses the line with the selected note, then those in view, then the nearest. */
  #mostWanted() {
    const { scrollTop, clientHeight } = this.#scroller;
    const distance = (/** @type {Line} */ { element: { offsetTop, offsetHeight } }) =>
      Math.max(0, scrollTop - offsetTop - offsetHeight, offsetTop - scrollTop - clientHeight);
    const near = this.#lines.filter((line) => line.stale && distance(line) < AHEAD);
    const edited = near.find((line) => line.holds(this.#session.onPage(this.#session.note?.bar ?? -1)));
    return edited ?? near.sort((a, b) => distance(a) - distance(b))[0];
  }

  /** @param {Line} line */
  async #update(line) {
    const { sheet } = this.#session;
    const { span } = line;
    /** @type {Excerpt} */
    let excerpt;
    try {
      excerpt = await ask('api/line', { revision: sheet.revision, from: span.from, to: span.to });
    } catch (error) {
      if (!(error instanceof StaleError)) throw error;
      await this.#session.refresh();
      return;
    }
    const recipe = `${span.width} ${this.#pageWidth} ${excerpt.xml}`;
    // One line that cannot be engraved must not hold up the others.
    const picture = recipe === line.recipe ? undefined : await engrave(excerpt, span.width).catch(apology);
    if (line.span !== span || !line.element.isConnected) return; // laid out again meanwhile
    if (picture) {
      const restore = this.#notePlace();
      line.draw(picture, span.width / this.#pageWidth);
      line.recipe = recipe;
      restore();
    }
    line.settle(this.#session);
    line.mark(this.#marks);
  }
}

/** @param {Error} error */
function apology(error) {
  return make('p', { className: 'apology' }, `This line cannot be shown (${error.message}). The downloads have it.`);
}
