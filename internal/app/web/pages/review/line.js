// One line of the score: its picture, and the way from that to bars and notes and back.

import { make } from '../common/dom.js';

/** @import { Span } from './line-breaks.js' */
/** @import { Session } from './session.js' */
/**
 * What stands out at the moment. Bars are counted on the page, and notes are named by their heads.
 * @typedef {{bar: number, looped?: {from: number, to: number}, selected: Set<number>, sounding: Set<number>,
 *   stumbled: Set<number>}} Marks
 */

const SVG = 'http://www.w3.org/2000/svg';
/** How far a bar's backdrop reaches past its staves, in the picture's units: two staff spaces. */
const BACKDROP_MARGIN = 360;
/** A click within this many pixels of a head's centre means that note. It suits a finger. */
const REACH = 14;

export class Line {
  element = make('div', { className: 'line' });
  /** @type {Span} */
  span = { from: 0, to: 0, width: 0 };
  /** The picture, if any, is of an earlier score or layout. */
  stale = true;
  /** What the picture was engraved from. */
  recipe = '';
  /** @type {Element[]} */
  #bars = [];
  /** @type {{element: Element, source: number}[]} */
  #heads = [];

  /**
   * Gives the line new bars. The old picture stays until the new one is ready, so nothing flickers.
   * @param {Span} span
   */
  assign(span) {
    this.span = span;
    this.stale = true;
    this.element.classList.add('stale');
  }

  /**
   * @param {SVGSVGElement | HTMLElement} picture
   * @param {number} share of the page's width
   */
  draw(picture, share) {
    picture.style.width = `${Math.min(share, 1) * 100}%`;
    this.element.replaceChildren(picture);
    this.#bars = [...picture.querySelectorAll('g.measure')];
    this.#heads = [...picture.querySelectorAll('g.note')].map((element) => ({
      element,
      source: Number(/^n(\d+)-/.exec(element.getAttribute('data-id') ?? '')?.[1]),
    }));
    const backdrops = this.#bars.map(backdrop); // all are measured before any changes the layout
    backdrops.forEach((rect, index) => this.#bars[index]?.prepend(rect));
  }

  /**
   * Declares the picture up to date, and marks on it what the sheet knows.
   * @param {Session} session
   */
  settle({ sheet, printed }) {
    this.stale = false;
    this.element.classList.remove('stale');
    this.#bars.forEach((element, offset) => {
      const doubt = printed[this.span.from + offset]?.doubt ?? '';
      element.classList.toggle('doubtful', doubt !== '');
      element.querySelector('.backdrop > title')?.replaceChildren(doubt);
    });
    const notes = new Map(sheet.notes.map((note) => [note.source, note]));
    for (const { element, source } of this.#heads) {
      element.classList.toggle('left', notes.get(source)?.hand === 'left');
      element.classList.toggle('corrected', notes.get(source)?.corrected === true);
    }
  }

  /** @param {Marks} marks */
  mark(marks) {
    if (this.stale) return;
    const { from = -1, to = -1 } = marks.looped ?? {};
    this.#bars.forEach((element, offset) => {
      const bar = this.span.from + offset;
      element.classList.toggle('current', bar === marks.bar);
      element.classList.toggle('looped', from <= bar && bar <= to);
    });
    for (const { element, source } of this.#heads) {
      for (const kind of /** @type {const} */ (['selected', 'sounding', 'stumbled'])) element.classList.toggle(kind, marks[kind].has(source));
    }
  }

  /**
   * Returns the heads whose centres lie in a part of the window.
   * @param {DOMRect} area
   */
  within({ left, right, top, bottom }) {
    if (this.stale) return [];
    const inside = (/** @type {{x: number, y: number}} */ { x, y }) => left <= x && x <= right && top <= y && y <= bottom;
    return this.#heads.filter(({ element }) => inside(centreOf(element))).map(({ source }) => source);
  }

  /** @param {number} bar */
  holds(bar) {
    return this.span.from <= bar && bar < this.span.to;
  }

  /**
   * Returns the bar at a click, and the source of the note there if there is one.
   * @param {MouseEvent} click
   */
  locate({ clientX: x, clientY: y }) {
    let source;
    let nearest = REACH;
    for (const head of this.#heads) {
      const centre = centreOf(head.element);
      const distance = Math.hypot(centre.x - x, centre.y - y);
      if (distance < nearest) [source, nearest] = [head.source, distance];
    }
    const passed = this.#bars.findLastIndex((bar) => (bar.firstElementChild?.getBoundingClientRect().left ?? 0) <= x);
    return { bar: this.span.from + Math.max(passed, 0), source };
  }
}

/** @param {Element} note */
function centreOf(note) {
  const { x, y, width, height } = (note.querySelector('.notehead') ?? note).getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}

/**
 * Makes a rectangle that covers a bar's staves.
 * @param {Element} bar
 */
function backdrop(bar) {
  const staffLines = /** @type {NodeListOf<SVGPathElement>} */ (bar.querySelectorAll('.staff > path'));
  const { x = 0, y = 0, width = 0 } = staffLines[0]?.getBBox() ?? {};
  const bottom = staffLines[staffLines.length - 1]?.getBBox().y ?? 0;
  const rect = document.createElementNS(SVG, 'rect');
  const attributes = { class: 'backdrop', x, y: y - BACKDROP_MARGIN, width, height: bottom - y + 2 * BACKDROP_MARGIN };
  for (const [name, value] of Object.entries(attributes)) rect.setAttribute(name, String(value));
  rect.append(document.createElementNS(SVG, 'title'));
  return rect;
}
