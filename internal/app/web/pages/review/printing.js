// The score for the printer. A browser prints without waiting, so all of it is
// engraved ahead, at the paper's width, whenever the screen needs nothing.

import { ask } from '../common/api.js';
import { button, make, part, say } from '../common/dom.js';
import { engrave } from '../common/engraver.js';
import { breakLines } from './line-breaks.js';

/** @import { Excerpt } from '../common/engraver.js' */
/** @import { ScoreView } from './score-view.js' */
/** @import { Session } from './session.js' */
/** @import { Sheet } from './types.js' */

/** @type {Record<string, number>} millimetres between the margins that review.css sets */
const WIDTHS = { a4: 180, letter: 185.9 };
const POINTS_PER_MILLIMETRE = 72 / 25.4;
/** Points, as in the PDF. */
const USUAL_STAFF = 19;
const SPACES_PER_STAFF = 4;
/** Milliseconds after a change before the engraving starts, since more changes may follow. */
const REST = 1500;

export class Printout {
  #session;
  #view;
  /** @type {{sheet?: Sheet, pictures: Map<string, SVGSVGElement>}} in order, by what each was engraved from */
  #ready = { pictures: new Map() };
  #timer = 0;

  /**
   * @param {Session} session
   * @param {ScoreView} view
   */
  constructor(session, view) {
    this.#session = session;
    this.#view = view;
    session.watch('sheet', () => this.#prepareLater());
    button('print').onclick = () => this.#print();
    addEventListener('beforeprint', () => this.#fill());
    addEventListener('afterprint', () => part('printout').replaceChildren());
  }

  #prepareLater() {
    clearTimeout(this.#timer);
    part('printout').ariaBusy = String(this.#ready.sheet !== this.#session.sheet);
    // A fault is shown if and when the user prints.
    this.#timer = setTimeout(() => (this.#view.busy ? this.#prepareLater() : this.#prepare().catch(() => {})), REST);
  }

  async #print() {
    say('print', 'Preparing…');
    clearTimeout(this.#timer);
    try {
      await this.#session.inTurn(() => this.#prepare());
    } finally {
      say('print', 'Print…');
    }
    print();
  }

  async #prepare() {
    const { sheet, printed } = this.#session;
    if (this.#ready.sheet === sheet) return;
    const space = (sheet.page.staffSize || USUAL_STAFF) / SPACES_PER_STAFF;
    const pageWidth = Math.floor(((WIDTHS[sheet.page.paper] ?? 0) * POINTS_PER_MILLIMETRE) / space);
    const pictures = new Map();
    for (const { from, to, width } of breakLines(printed, pageWidth)) {
      /** @type {Excerpt} */
      const excerpt = await ask('api/line', { revision: sheet.revision, from, to });
      const recipe = `${from} ${width} ${pageWidth} ${excerpt.xml}`;
      const picture = this.#ready.pictures.get(recipe) ?? (await engrave(excerpt, width));
      if (sheet !== this.#session.sheet) return;
      picture.style.width = `${Math.min(width / pageWidth, 1) * 100}%`;
      pictures.set(recipe, picture);
    }
    this.#ready = { sheet, pictures };
    part('printout').ariaBusy = 'false';
  }

  #fill() {
    const { sheet } = this.#session;
    const music = this.#ready.sheet === sheet
      ? this.#ready.pictures.values()
      : [make('p', {}, 'The score is not ready for the printer yet. Cancel, and press Ctrl+P, which waits for it.')];
    part('printout').className = sheet.page.paper;
    part('printout').replaceChildren(make('p', { className: 'title' }, sheet.title), make('p', { className: 'composer' }, sheet.composer), ...music);
  }
}
