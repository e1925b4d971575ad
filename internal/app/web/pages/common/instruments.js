// Plain electronic stand-ins for General MIDI's instruments and drums. A downloaded MIDI file has the real ones.

/**
 * @typedef {{pitch: number, start: number, end: number, velocity?: number}} Sound
 * @typedef {{name: string, program: number, drums: boolean, sounds: Sound[]}} Line
 * @typedef {{type?: OscillatorType, attack: number, decay: number, brightness: number, gain: number}} Timbre
 */

/** Attack and decay are in seconds, the latter at middle C. Brightness is the harmonic above which the tone is cut. */
/** @type {Timbre} */
export const PIANO = { attack: 0.004, decay: 0.9, brightness: 9, gain: 1 };

/** @type {[firstProgram: number, timbre: Timbre][]} */
const FAMILIES = [
  [0, PIANO],
  [8, { type: 'sine', attack: 0.002, decay: 0.5, brightness: 9, gain: 1.1 }], // bells and mallets
  [16, { type: 'square', attack: 0.01, decay: 30, brightness: 4, gain: 0.3 }], // organs
  [24, { type: 'sawtooth', attack: 0.003, decay: 0.45, brightness: 7, gain: 0.6 }], // guitars
  [32, { type: 'sawtooth', attack: 0.006, decay: 0.3, brightness: 4, gain: 1.2 }], // basses
  [40, { type: 'sawtooth', attack: 0.08, decay: 30, brightness: 5, gain: 0.35 }], // strings and voices
  [56, { type: 'square', attack: 0.03, decay: 30, brightness: 6, gain: 0.4 }], // brass and reeds
  [72, { type: 'triangle', attack: 0.04, decay: 30, brightness: 5, gain: 0.8 }], // pipes, and all the rest
];

/** @param {number} program */
export const timbreOf = (program) => FAMILIES.findLast(([first]) => first <= program)?.[1] ?? PIANO;

/**
 * A drum is a falling tone, or noise above a frequency. Both are in hertz, and its decay in seconds.
 * @param {number} key
 * @returns {{tone?: number, noise?: number, decay: number, gain: number}}
 */
export function drumOf(key) {
  if (key <= 36) return { tone: 130, decay: 0.07, gain: 2 };
  if (key <= 40) return { noise: 1200, decay: key === 37 ? 0.012 : 0.05, gain: 0.9 };
  if (key === 42 || key === 44) return { noise: 7000, decay: 0.02, gain: 0.6 };
  if ([46, 49, 51, 52, 53, 55, 57, 59].includes(key)) return { noise: 6000, decay: 0.16, gain: 0.45 };
  return { tone: 12 * key - 330, decay: 0.08, gain: 1 };
}
