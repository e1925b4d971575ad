// The bars that are looped. They are chosen on the page, and so counted as printed.

import { fill, input, say } from '../common/dom.js';
import { clamp } from '../common/values.js';

/** @import { Player } from './player.js' */
/** @import { ScoreView } from './score-view.js' */
/** @import { Session } from './session.js' */

/** Bars in a loop that is switched on before any are chosen: a usual phrase. */
const PHRASE = 4;
/** Seconds by which a time may miss the start of its bar. */
const SLACK = 0.01;

/** Sends "change" when it is switched or moved. */
export class Loop extends EventTarget {
  #session;
  #player;
  #view;
  #from = 0;
  #to = PHRASE - 1;
  /** One bar was tapped, and the next tap is the loop's other end. */
  #halfChosen = false;

  /**
   * @param {Session} session
   * @param {Player} player
   * @param {ScoreView} view
   */
  constructor(session, player, view) {
    super();
    this.#session = session;
    this.#player = player;
    this.#view = view;
    input('loop').onchange = () => {
      const here = session.onPage(player.bar);
      if (this.on && (here < this.#from || here > this.#to)) this.choose(here, here + PHRASE - 1);
      else this.#announce();
    };
    const typed = (/** @type {string} */ id) => Math.round(input(id).valueAsNumber || 0) - (session.printed[0]?.number ?? 1);
    input('loop-from').onchange = () => this.choose(typed('loop-from'), Math.max(typed('loop-from'), this.#to), true);
    input('loop-to').onchange = () => this.choose(Math.min(this.#from, typed('loop-to')), typed('loop-to'), true);
    session.watch('sheet', () => this.#show());
  }

  get on() {
    return input('loop').checked;
  }

  /** The looped stretch as it is played. Of a repeat, it takes the time through that leads to its last bar. */
  get span() {
    const { bars } = this.#session.sheet;
    const last = bars.findIndex(({ printed }) => printed === this.#to);
    const first = bars.findLastIndex(({ printed }, index) => printed === this.#from && index <= last);
    return { first, start: Math.max(bars[first]?.start ?? 0, 0), end: Math.min(bars[last]?.end ?? 0, this.#player.duration) };
  }

  /** @param {number} time */
  holds(time) {
    const { start, end } = this.span;
    return time >= start - SLACK && time < end - SLACK;
  }

  /**
   * Loops the bars between two of the page, in either order.
   * @param {number} one
   * @param {number} other
   * @param {boolean} [reveal]
   */
  choose(one, other, reveal) {
    const [from, to] = [Math.min(one, other), Math.max(one, other)];
    const same = this.on && from === this.#from && to === this.#to;
    [this.#from, this.#to, this.#halfChosen] = [from, to, false];
    input('loop').checked = true;
    if (same) this.#show();
    else this.#announce();
    if (reveal) this.#view.reveal(this.span.first);
  }

  /** @param {number} bar of the page */
  tap(bar) {
    const second = this.#halfChosen;
    this.choose(second ? this.#from : bar, bar);
    this.#halfChosen = !second;
    this.#show();
  }

  switchOff() {
    input('loop').checked = false;
    this.#announce();
  }

  #announce() {
    this.#show();
    this.dispatchEvent(new Event('change'));
  }

  #show() {
    const { printed } = this.#session;
    this.#to = clamp(this.#to, 0, printed.length - 1);
    this.#from = clamp(this.#from, 0, this.#to);
    for (const [id, bar] of Object.entries({ 'loop-from': this.#from, 'loop-to': this.#to })) {
      Object.assign(input(id), { min: printed[0]?.number, max: printed.at(-1)?.number });
      fill(input(id), String(printed[bar]?.number));
    }
    this.#view.mark({ looped: this.on ? { from: this.#from, to: this.#to } : undefined });
    const tapping = this.#halfChosen ? 'Now click the last bar, or play this one alone.' : 'For other bars, click the first and then the last.';
    say('loop-hint', this.on ? tapping : 'Drag across the bars that you want to loop.');
  }
}
