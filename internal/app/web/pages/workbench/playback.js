// Plays a program's result from its start.

import { button, say } from '../common/dom.js';
import { Synth } from '../common/synth.js';
import { clock } from '../common/values.js';

/** @import { Line } from '../common/instruments.js' */

/** Milliseconds between updates, and seconds of sound scheduled ahead. A hidden tab's timers fire once a second. */
const TICK = 100;
const LOOKAHEAD = 1.5;

export class Playback {
  /** @type {Line[]} */
  #lines = [];
  /** @type {Synth | undefined} */
  #synth;
  #ticker = 0;
  #started = 0;
  /** Notes that start before this have been given to the synth. */
  #scheduled = 0;

  constructor() {
    button('play').onclick = () => (this.#ticker ? this.#stop() : this.#start());
  }

  /**
   * Takes up a new result. If it is playing, it carries on from the same moment.
   * @param {Line[]} lines
   */
  load(lines) {
    this.#lines = lines;
    button('play').disabled = false;
    this.#synth?.hush();
    this.#scheduled = this.#time;
  }

  get #time() {
    return (performance.now() - this.#started) / 1000;
  }

  #start() {
    this.#synth ??= new Synth();
    [this.#started, this.#scheduled] = [performance.now(), 0];
    this.#ticker = setInterval(() => this.#tick(), TICK);
    say('play', 'Stop');
    this.#tick();
  }

  #stop() {
    clearInterval(this.#ticker);
    this.#ticker = 0;
    this.#synth?.hush();
    say('play', 'Play');
    say('clock', '');
  }

  #tick() {
    const now = this.#time;
    let end = 0;
    for (const line of this.#lines) {
      for (const sound of line.sounds) {
        end = Math.max(end, sound.end);
        if (sound.start >= this.#scheduled && sound.start < now + LOOKAHEAD) this.#synth?.play(line, sound, Math.max(sound.start - now, 0), sound.end - sound.start);
      }
    }
    this.#scheduled = now + LOOKAHEAD;
    if (now > end) this.#stop();
    else say('clock', `${clock(now)} / ${clock(end)}`);
  }
}
