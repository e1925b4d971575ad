// Times, numbers and pitches, as the pages show and read them.

export const LOWEST_KEY = 21;
export const HIGHEST_KEY = 108;

const SHARP_NAMES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];

/** @param {number} key MIDI number */
export const keyName = (key) => `${SHARP_NAMES[key % 12]}${Math.floor(key / 12) - 1}`;

/** @param {number} key MIDI number */
export const isBlack = (key) => keyName(key).includes('#');

/** @param {string} name as in "Bb minor" or "F#4" */
export const withSigns = (name) => name.replaceAll('#', '♯').replace(/(?<=^[A-G]b*)b/g, '♭');

/**
 * Writes a time as in 1:05.2.
 * @param {number} seconds
 * @param {number} [decimals]
 */
export function clock(seconds, decimals = 0) {
  const rounded = Number(Math.max(seconds, 0).toFixed(decimals));
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, '0');
  return `${Math.floor(rounded / 60)}:${rest}`;
}

/**
 * Reads a number typed with a decimal point or comma.
 * @param {string} text
 */
export function parseNumber(text) {
  const number = Number(text.replace(',', '.'));
  if (!text.trim() || !Number.isFinite(number)) throw new Error(`“${text}” is not a number.`);
  return number;
}

/**
 * Writes "1 bar" or "2 bars".
 * @param {number} number
 * @param {string} noun
 */
export const count = (number, noun) => `${number} ${noun}${number === 1 ? '' : 's'}`;

/** @param {number} share from 0 to 1 */
export const percent = (share) => `${Math.round(share * 100)}%`;

/** @param {number} number */
export const brief = (number) => String(Number(number.toFixed(2)));

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
