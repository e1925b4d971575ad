// Steers playback for practice: rounds of a loop, the count-in, and waiting for the learner's keys.

import { button, input, part, say, select } from '../common/dom.js';
import { keyName, percent, withSigns } from '../common/values.js';
import { Follower } from './follower.js';
import { listenToKeyboards } from './midi-keyboard.js';
import { showStumbles } from './stumbles.js';

/** @import { Loop } from './loop.js' */
/** @import { Player } from './player.js' */
/** @import { ScoreView } from './score-view.js' */
/** @import { Session } from './session.js' */
/** @import { Bar } from './types.js' */

/** Seconds by which the learner may be ahead before the score jumps to keep up. */
const AHEAD = 0.25;
/** Seconds for which a key that is held is sounded. */
const LONGEST_KEY = 8;
/** The fewest clicks that give a tempo. */
const FEWEST_CLICKS = 2;

export class Practice {
  #session;
  #player;
  #loop;
  #view;
  #follower = new Follower([], () => false);
  #round = 1;
  #wrongKey = '';
  #listening = false;
  /** @type {Map<number, () => void>} the releases of the keys that are sounding */
  #echoes = new Map();

  /**
   * @param {Session} session
   * @param {Player} player
   * @param {Loop} loop
   * @param {ScoreView} view
   */
  constructor(session, player, loop, view) {
    this.#session = session;
    this.#player = player;
    this.#loop = loop;
    this.#view = view;
    player.isLearners = ({ hand }) => ['both', hand].includes(select('wait').value);
    player.addEventListener('start', () => this.#begin());
    player.addEventListener('arrive', () => this.#arrive());
    player.addEventListener('seek', () => (player.playing && loop.on && !loop.holds(player.time) ? loop.switchOff() : this.#carryOn()));
    player.addEventListener('time', () => this.#coach());
    loop.addEventListener('change', () => {
      this.#round = 1;
      this.#intoLoop();
    });
    input('metronome').onchange = () => (player.metronome = input('metronome').checked);
    select('wait').onchange = () => this.#chooseHands();
    button('forget').onclick = () => {
      this.#follower.stumbles.clear();
      this.#showStumbles();
    };
    session.watch('sheet', () => this.#followAfresh());
    say('keyboard-status', 'The score waits at each note until you have played it.');
  }

  async #chooseHands() {
    const wanted = select('wait').value !== '';
    try {
      if (wanted && !this.#listening) {
        await listenToKeyboards(
          (key, velocity) => this.#onKey(key, velocity),
          (names) => say('keyboard-status', names.length ? `Listening to ${names.join(' and ')}.` : 'No keyboard is connected yet. Plug one in.'),
        );
        this.#listening = true;
      }
      if (wanted && this.#player.sound === 'video') this.#player.setSound('both'); // the lesson would play the learner's part
    } catch (error) {
      select('wait').value = '';
      throw error;
    } finally {
      part('echo-row').hidden = select('wait').value === '';
      this.#followAfresh();
    }
  }

  #followAfresh() {
    this.#follower = new Follower(this.#session.sheet.notes, this.#player.isLearners);
    this.#showStumbles();
    if (this.#player.playing) this.#intoLoop();
    else this.#carryOn();
  }

  #intoLoop() {
    const outside = this.#loop.on && !this.#loop.holds(this.#player.time);
    if (outside) this.#player.seek(this.#loop.span.start);
    else this.#carryOn();
  }

  /** Starts to play, from the start of a bar if that is counted in. */
  #begin() {
    const player = this.#player;
    if (this.#loop.on && !this.#loop.holds(player.time)) player.jump(this.#loop.span.start);
    const bar = input('count-in').checked ? this.#session.sheet.bars[player.bar] : undefined;
    if (bar) player.jump(bar.start);
    this.#carryOn(bar);
  }

  /**
   * Takes up the score from where the player is.
   * @param {Bar} [counted] the bar to count in
   */
  #carryOn(counted) {
    const player = this.#player;
    const { start, end } = this.#loop.on ? this.#loop.span : { start: undefined, end: Infinity };
    player.home = start;
    this.#wrongKey = '';
    this.#follower.start(player.time, end);
    this.#aim();
    if (counted) player.countIn(...countInto(counted));
    else player.proceed();
  }

  #aim() {
    this.#player.stopAt = this.#follower.step?.start ?? (this.#loop.on ? this.#loop.span.end : Infinity);
  }

  #arrive() {
    const player = this.#player;
    if (this.#follower.step) {
      this.#follower.wait();
      return;
    }
    this.#round++;
    const rise = this.#follower.clean ? Number(select('rise').value) : 0;
    if (rise && player.speed < 1) player.setSpeed(Math.min(Math.round(player.speed * 100 + rise), 100) / 100);
    player.stopAt = Infinity;
    player.jump(this.#loop.span.start);
    this.#begin();
  }

  /**
   * @param {number} key
   * @param {number} velocity
   */
  #onKey(key, velocity) {
    const player = this.#player;
    const { step } = this.#follower;
    // Keys that are tried during the count-in are no mistakes, but the first chord may come a little early.
    const heard = player.playing && (player.state !== 'counting' || step?.notes.some(({ pitch }) => pitch === key));
    if (velocity > 0 && step && heard) {
      const verdict = this.#follower.press(key, player.time);
      if (verdict !== 'free') this.#wrongKey = verdict === 'wrong' ? withSigns(keyName(key)) : '';
      if (verdict === 'done') {
        if (player.state === 'moving' && step.start - player.time > AHEAD * player.speed) player.jump(step.start);
        this.#aim();
      }
      this.#showStumbles();
      if (verdict === 'done') player.proceed();
      this.#coach();
    }
    this.#echoes.get(key)?.();
    this.#echoes.delete(key);
    if (velocity > 0 && input('echo').checked) this.#echoes.set(key, player.synth.strike({ pitch: key, velocity }, 0, LONGEST_KEY));
  }

  #showStumbles() {
    showStumbles([...this.#follower.stumbles.values()], this.#session, this.#view, this.#loop);
  }

  #coach() {
    const { state, speed } = this.#player;
    const awaited = this.#follower.awaited.map(({ name }) => withSigns(name)).join(' ');
    const words = [
      this.#loop.on && `Round ${this.#round} at ${percent(speed)}`,
      state === 'counting' && 'Counting in…',
      state !== 'paused' && this.#wrongKey && `That was ${this.#wrongKey}`,
      state === 'held' && awaited && `Play ${awaited}`,
    ];
    say('coach', words.filter(Boolean).join(' · '));
  }
}

/**
 * Counts a bar before a full one, and before a pickup the beats that it lacks.
 * @param {Bar} bar
 * @returns {[clicks: {at: number, accented: boolean}[], length: number]} seconds
 */
function countInto({ start, end, pulse, share }) {
  const beat = (end - start) / (pulse * share);
  let beats = pulse * (1 - share);
  while (beats < FEWEST_CLICKS) beats += pulse;
  const clicks = Array.from({ length: Math.ceil(beats - 1e-6) }, (_, i) => ({ at: i * beat, accented: i % pulse === 0 }));
  return [clicks, beats * beat];
}
