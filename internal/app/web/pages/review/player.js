// Playback. The video is the clock where there is one, and the score's sound follows it.

import { clamp } from '../common/values.js';
import { Synth } from '../common/synth.js';
import { Timer } from './timer.js';

/** @import { Line } from '../common/instruments.js' */
/** @import { Session } from './session.js' */
/** @import { Note } from './types.js' */

/** Milliseconds between updates. A timer, unlike an animation frame, runs in a hidden tab. */
const TICK = 30;
/** Seconds of sound scheduled ahead, which carry it over a busy moment. */
const LOOKAHEAD = 0.3;
/** Seconds by which a video may round a time that it is sent to. */
const ROUNDING = 0.002;
/** Seconds after its beat for which a click is still sounded. */
const LATEST_CLICK = 0.1;
/** Seconds for which a chosen note sounds. */
const AUDITION = 0.4;

/**
 * Sends "time" as playback moves, starts or stops, "seek" when it is sent elsewhere, and "setting"
 * for a new speed or sound. Practice steers it through "start" and "arrive": at both it is held,
 * still playing but not moving, until it is told to proceed.
 */
export class Player extends EventTarget {
  /** The time at which it is next held. */
  stopAt = Infinity;
  /** @type {number | undefined} where Stop leads, if not to the start */
  home;
  metronome = false;
  /** @type {(note: Note) => boolean} tells the notes that the learner plays, which are not sounded */
  isLearners = () => false;
  /** "video", "both", "right" or "left" */
  sound = 'both';
  /** @type {'paused' | 'moving' | 'held' | 'counting'} */
  state = 'paused';

  #session;
  /** @type {HTMLVideoElement | Timer} */
  #clock = new Timer();
  /** @type {Synth | undefined} */
  #synth;
  /** Notes that start before this have been given to the synth. */
  #scheduled = 0;
  /** @type {(Line & {level: number})[]} */
  #band = [];
  #pianoLevel = 1;
  #ticker = 0;
  #counter = 0;

  /** @param {Session} session */
  constructor(session) {
    super();
    this.#session = session;
    this.#clock.currentTime = session.sheet.start;
    session.addEventListener('sheet', () => this.#restart());
  }

  /** It is made at first use, as browsers allow sound only after a click or key. */
  get synth() {
    return (this.#synth ??= new Synth());
  }

  /** A video runs on a little past where it is held. */
  get time() {
    return this.playing ? Math.min(this.#clock.currentTime, this.stopAt) : this.#clock.currentTime;
  }

  get playing() {
    return this.state !== 'paused';
  }

  get speed() {
    return this.#clock.playbackRate;
  }

  get duration() {
    const clock = this.#clock;
    const known = clock instanceof HTMLVideoElement && Number.isFinite(clock.duration);
    return known ? clock.duration : (this.#session.sheet.bars.at(-1)?.end ?? 0);
  }

  /** The index of the bar that is playing, or of the nearest. */
  get bar() {
    const time = this.time + ROUNDING;
    return Math.max(this.#session.sheet.bars.findLastIndex(({ start }) => start <= time), 0);
  }

  get sounding() {
    const time = this.time + ROUNDING;
    if (!this.playing || this.state === 'counting') return [];
    return this.#session.sheet.notes.filter((note) => note.start <= time && time < note.end && (this.#inHand(note) || this.isLearners(note)));
  }

  /** @param {HTMLVideoElement | undefined} video the new clock, or none to go on without */
  follow(video) {
    const { currentTime, playbackRate } = this.#clock;
    this.pause();
    this.#clock = Object.assign(video ?? new Timer(), { currentTime, playbackRate });
    if (!video) return;
    // Media keys and the video's own menu move it too.
    video.onplay = video.onpause = () => {
      if (this.state === 'moving' && video.paused && !video.ended) this.pause();
      else if (this.state === 'paused' && !video.paused) this.toggle();
      else if (this.state !== 'moving') video.pause();
    };
    video.onseeked = () => this.#tick();
  }

  toggle() {
    if (this.playing) {
      this.pause();
      return;
    }
    if (this.time >= this.duration) this.jump(this.#session.sheet.start);
    this.stopAt = Infinity;
    this.state = 'held';
    this.#scheduled = -Infinity;
    this.dispatchEvent(new Event('start'));
  }

  pause() {
    const { time } = this;
    this.#clock.pause();
    if (this.state === 'held') this.#clock.currentTime = time;
    this.state = 'paused';
    this.#restart();
  }

  /** Moves on from where it is held. */
  proceed() {
    if (this.state === 'held') {
      this.state = 'moving';
      this.#clock.play().catch((error) => {
        if (error.name === 'AbortError') return; // which only means that it was paused at once
        this.pause();
        throw error;
      });
    }
    this.#tick();
  }

  /**
   * Clicks, and then proceeds. Times are seconds from now at full speed.
   * @param {{at: number, accented: boolean}[]} clicks
   * @param {number} length
   */
  countIn(clicks, length) {
    this.state = 'counting';
    for (const { at, accented } of clicks) this.synth.click(at / this.speed, accented);
    clearTimeout(this.#counter);
    this.#counter = setTimeout(() => {
      if (this.state !== 'counting') return;
      this.state = 'held';
      this.proceed();
    }, (1000 * length) / this.speed);
    this.#tick();
  }

  stop() {
    this.pause();
    this.seek(this.home ?? this.#session.sheet.start);
  }

  /**
   * Goes to a time at the user's wish.
   * @param {number} seconds
   */
  seek(seconds) {
    this.stopAt = Infinity;
    this.jump(seconds);
    this.dispatchEvent(new Event('seek'));
    this.#tick();
  }

  /**
   * Goes to a time for practice, which then tells it to proceed.
   * @param {number} seconds
   */
  jump(seconds) {
    this.#clock.currentTime = clamp(seconds, 0, this.duration);
    this.#hush();
  }

  /** @param {number} rate */
  setSpeed(rate) {
    this.#clock.playbackRate = rate;
    this.dispatchEvent(new Event('setting'));
    this.#restart();
  }

  /** @param {string} sound */
  setSound(sound) {
    this.sound = sound;
    if (this.#clock instanceof HTMLVideoElement) this.#clock.muted = sound !== 'video';
    this.dispatchEvent(new Event('setting'));
    this.#restart();
  }

  /**
   * @param {(Line & {level: number})[]} band
   * @param {number} pianoLevel from 0 to 1, for the video too
   */
  setBand(band, pianoLevel) {
    [this.#band, this.#pianoLevel] = [band, pianoLevel];
    if (this.#clock instanceof HTMLVideoElement) this.#clock.volume = pianoLevel;
    this.#restart();
  }

  /** @param {Note} note */
  audition(note) {
    if (!this.playing) this.synth.strike(note, 0, AUDITION);
  }

  /** @param {Note} note */
  #inHand({ hand }) {
    return this.sound === hand || this.sound === 'both' || this.sound === 'video';
  }

  #hush() {
    this.#synth?.hush();
    this.#scheduled = -Infinity; // notes that have begun are taken up too
  }

  #restart() {
    this.#hush();
    this.#tick();
  }

  #tick() {
    clearTimeout(this.#ticker);
    const left = (Math.min(this.stopAt, this.duration) - this.time) / this.speed;
    if (this.state === 'moving' && left > ROUNDING && !this.#clock.ended) {
      if (!this.#clock.seeking) this.#schedule();
      this.#ticker = setTimeout(() => this.#tick(), Math.min(TICK, 1000 * left));
    } else if (this.state === 'moving') {
      this.#clock.pause();
      this.state = this.stopAt <= this.duration ? 'held' : 'paused';
      if (this.playing) this.dispatchEvent(new Event('arrive'));
    }
    this.dispatchEvent(new Event('time'));
  }

  #schedule() {
    const { time: now, speed } = this;
    const { notes, bars } = this.#session.sheet;
    const [from, to] = [this.#scheduled, Math.max(Math.min(now + LOOKAHEAD * speed, this.stopAt - ROUNDING), this.#scheduled)];
    for (const note of this.sound === 'video' ? [] : notes) {
      if (note.start >= from && note.start < to && note.end > now + ROUNDING && this.#inHand(note) && !this.isLearners(note)) {
        const start = Math.max(note.start, now);
        this.synth.strike(note, (start - now) / speed, (note.end - start) / speed, this.#pianoLevel);
      }
    }
    for (const line of this.#band) {
      for (const sound of line.level > 0 ? line.sounds : []) {
        const over = line.drums ? sound.start + LATEST_CLICK : sound.end; // a stroke cannot be taken up later
        if (sound.start >= from && sound.start < to && over > now + ROUNDING) {
          const start = Math.max(sound.start, now);
          this.synth.play(line, sound, (start - now) / speed, (sound.end - start) / speed, line.level);
        }
      }
    }
    for (const { beats, start, share } of this.metronome ? bars : []) {
      for (const beat of beats) {
        if (beat >= Math.max(from, now - LATEST_CLICK) && beat < to) this.synth.click(Math.max(beat - now, 0) / speed, beat === start && share === 1);
      }
    }
    this.#scheduled = to;
  }
}
