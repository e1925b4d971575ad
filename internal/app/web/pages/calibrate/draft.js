// The profile as it is being adjusted, and its history.

/** @import { Profile } from './types.js' */

export class Draft extends EventTarget {
  /** @type {Profile[]} */
  past = [];
  /** @type {Profile[]} */
  future = [];
  /** @type {unknown} */
  #gesture;

  /** @param {Profile} profile */
  constructor(profile) {
    super();
    /** Never changed in place, so that it can be compared with an earlier one. */
    this.profile = profile;
  }

  /**
   * @param {Profile} profile
   * @param {unknown} [gesture] changes in a row that give the same one are undone together
   */
  replace(profile, gesture) {
    if (!gesture || gesture !== this.#gesture) this.past.push(this.profile);
    this.future.length = 0;
    this.#become(profile, gesture);
  }

  /**
   * @param {Partial<Profile>} fields
   * @param {unknown} [gesture]
   */
  change(fields, gesture) {
    this.replace({ ...this.profile, ...fields }, gesture);
  }

  /** @param {'past' | 'future'} towards */
  travel(towards) {
    const profile = this[towards].pop();
    if (!profile) return;
    this[towards === 'past' ? 'future' : 'past'].push(this.profile);
    this.#become(profile);
  }

  /**
   * @param {Profile} profile
   * @param {unknown} [gesture]
   */
  #become(profile, gesture) {
    this.profile = profile;
    this.#gesture = gesture;
    this.dispatchEvent(new Event('change'));
  }

  /** @param {(profile: Profile) => void} listener is called now, and after each change */
  watch(listener) {
    this.addEventListener('change', () => listener(this.profile));
    listener(this.profile);
  }
}
