// Follows a learner through the score, chord by chord, and notes the stumbles.

/** @import { Note } from './types.js' */
/** @typedef {{start: number, bar: number, notes: Note[]}} Step the notes that are struck together */
/** @typedef {{step: Step, wrong: number, slow: boolean}} Stumble */

/** Seconds by which a time may miss the start of its note. */
const SLACK = 0.01;
/** Seconds round a note that is not waited for, in which playing it is no mistake. */
const LEEWAY = 0.3;
/** Milliseconds of waiting that count as a stumble. */
const HESITATION = 2000;

export class Follower {
  /** @type {Map<number | undefined, Stumble>} by a step's first head, as it went the last time */
  stumbles = new Map();
  /** Nothing has gone wrong since the last start. */
  clean = true;
  /** @type {Step[]} */
  #steps = [];
  #notes;
  #isLearners;
  #next = 0;
  #end = Infinity;
  /** @type {Set<number>} the keys of the step that have been played */
  #struck = new Set();
  #wrong = 0;
  /** When the score began to wait. The first chord may take its time: hands must reach the keys. */
  #waitingSince = Infinity;
  #underWay = false;

  /**
   * @param {Note[]} notes in the order of playing
   * @param {(note: Note) => boolean} isLearners
   */
  constructor(notes, isLearners) {
    this.#notes = notes;
    this.#isLearners = isLearners;
    for (const note of notes.filter((candidate) => isLearners(candidate) && candidate.quarters > 0)) {
      const last = this.#steps.at(-1);
      if (last?.bar === note.bar && last.notes[0]?.beat === note.beat) last.notes.push(note);
      else this.#steps.push({ start: note.start, bar: note.bar, notes: [note] });
    }
  }

  /** What is to be played next, if anything is before the end. */
  get step() {
    const step = this.#steps[this.#next];
    return step && step.start < this.#end - SLACK ? step : undefined;
  }

  /** The notes of the step that are still to be played, from low to high. */
  get awaited() {
    return this.step?.notes.filter(({ pitch }) => !this.#struck.has(pitch)).reverse() ?? [];
  }

  /**
   * @param {number} from seconds
   * @param {number} to
   */
  start(from, to) {
    // A note at the very start of a video may be written a little before it.
    this.#moveTo(this.#steps.findIndex(({ start }) => Math.max(start, 0) >= from - SLACK));
    this.#end = to;
    this.#underWay = false;
    this.clean = true;
  }

  /** The score has come to the step, and waits. */
  wait() {
    if (this.#underWay) this.#waitingSince = performance.now();
  }

  /**
   * @param {number} key
   * @param {number} time where the score is
   * @returns {'done' | 'right' | 'wrong' | 'free'} "done" if it completes the step
   */
  press(key, time) {
    const { step } = this;
    if (!step) return 'free';
    if (!step.notes.some(({ pitch }) => pitch === key)) {
      if (this.#isFree(key, time, step)) return 'free';
      this.#wrong++;
      this.#record(step);
      return 'wrong';
    }
    this.#struck.add(key);
    if (this.awaited.length > 0) return 'right';
    this.#record(step);
    this.#moveTo(this.#next + 1);
    this.#underWay = true;
    return 'done';
  }

  /**
   * Tells the notes that may be played or left: the other hand's, grace notes, and the turns of a trill.
   * @param {number} key
   * @param {number} time
   * @param {Step} step
   */
  #isFree(key, time, step) {
    return this.#notes.some((note) => {
      if (note.start > step.start + LEEWAY || note.end < time - LEEWAY) return false;
      if (note.trill) return key === note.pitch || key === note.pitch + note.trill;
      return key === note.pitch && (!this.#isLearners(note) || note.quarters === 0);
    });
  }

  /** @param {Step} step */
  #record(step) {
    const slow = performance.now() - this.#waitingSince > HESITATION;
    this.stumbles.delete(step.notes[0]?.head);
    if (this.#wrong === 0 && !slow) return;
    this.stumbles.set(step.notes[0]?.head, { step, wrong: this.#wrong, slow });
    this.clean = false;
  }

  /** @param {number} index */
  #moveTo(index) {
    this.#next = index;
    this.#struck.clear();
    this.#wrong = 0;
    this.#waitingSince = Infinity;
  }
}
