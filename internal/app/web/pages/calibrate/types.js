// What the server sends and takes. Package calibrate documents the profile.

/** @import { Links } from '../common/dom.js' */

/**
 * @typedef {{left: number, top: number, right: number, bottom: number}} Region
 * @typedef {{key: number, left: number, right: number}} Lane
 * @typedef {[number, number, number]} RGB
 * @typedef {{hand: string, rgb: RGB}} HandColour
 * @typedef {Region & HandColour & {key: number}} Box
 *
 * @typedef {{width: number, height: number, lowest_key: number, highest_key: number, octave_guessed?: boolean,
 *   keyboard_top: number, keyboard_bottom: number, notes_below?: boolean, lanes: Lane[], region?: Region,
 *   colours?: HandColour[], start?: number, end?: number}} Profile
 *
 * @typedef {{name: string, seconds: number, profile: Profile, notice: string, links: Links}} Job
 */

export {};
