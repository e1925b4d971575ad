// How a profile's edges move. Each function keeps the profile valid. Units are pixels of the frame.

import { clamp } from '../common/values.js';

/** @import { Profile, Region } from './types.js' */

/** The least height or width of the region or the keyboard, as a share of the frame's. */
const THINNEST = 0.03;
/** The share of the frame by which a keyboard's end may lie outside it, for a key that is cut. */
const OVERHANG = 0.05;

/**
 * The rectangle of the whole keys.
 * @param {Profile} profile
 * @returns {Region}
 */
export function keyboardOf({ lanes, lowest_key, highest_key, keyboard_top, keyboard_bottom }) {
  const laneOf = (/** @type {number} */ wanted) => lanes.find(({ key }) => key === wanted);
  return { left: laneOf(lowest_key)?.left ?? 0, right: laneOf(highest_key)?.right ?? 0, top: keyboard_top, bottom: keyboard_bottom };
}

/**
 * The region, or all of the notes' side of the keyboard if it is automatic.
 * @param {Profile} profile
 * @returns {Region}
 */
export function regionOf({ region, width, height, notes_below, keyboard_top, keyboard_bottom }) {
  return region ?? { left: 0, right: width, top: notes_below ? keyboard_bottom : 0, bottom: notes_below ? height : keyboard_top };
}

/**
 * @param {Profile} profile
 * @param {keyof Region} edge
 * @param {number} to
 * @returns {Partial<Profile>}
 */
export function moveRegion(profile, edge, to) {
  const room = regionOf({ ...profile, region: undefined });
  return { region: usable(moved(regionOf(profile), edge, Math.round(to), room, profile)) };
}

/**
 * @param {Profile} profile
 * @param {keyof Region} edge
 * @param {number} to
 * @returns {Partial<Profile>}
 */
export function moveKeyboard(profile, edge, to) {
  const { width, height } = profile;
  const before = keyboardOf(profile);
  if (edge === 'left' || edge === 'right') {
    const room = { left: -OVERHANG * width, right: (1 + OVERHANG) * width, top: 0, bottom: height };
    const { left, right } = moved(before, edge, to, room, profile);
    return { lanes: stretched(profile, left, right) };
  }
  // An edge pushes the other one ahead of it, so that a keyboard can be moved anywhere by its top.
  const least = Math.ceil(THINNEST * height);
  const top = Math.round(clamp(edge === 'top' ? to : Math.min(before.top, to - least), 0, height - least));
  const bottom = Math.round(clamp(edge === 'bottom' ? to : before.bottom, top + least, height));
  const rows = { keyboard_top: top, keyboard_bottom: bottom };
  return { ...rows, region: profile.region && following(profile.region, { ...profile, ...rows }, before) };
}

/**
 * Returns a profile's lanes, in their own proportions, between new ends.
 * @param {Profile} profile
 * @param {number} left
 * @param {number} right
 */
export function stretched(profile, left, right) {
  const before = keyboardOf(profile);
  const stretch = (/** @type {number} */ x) => left + ((x - before.left) * (right - left)) / (before.right - before.left);
  return profile.lanes.map((lane) => ({ key: lane.key, left: stretch(lane.left), right: stretch(lane.right) }));
}

/**
 * Keeps a region at its distance from a keyboard that has moved.
 * @param {Region} region
 * @param {Profile} profile
 * @param {Region} before the keyboard
 */
function following(region, { notes_below, keyboard_top, keyboard_bottom }, before) {
  if (notes_below) return usable({ ...region, top: keyboard_bottom + Math.max(region.top - before.bottom, 0) });
  return usable({ ...region, bottom: keyboard_top - Math.max(before.top - region.bottom, 0) });
}

/**
 * A region that has been squeezed flat goes back to being automatic.
 * @param {Region} region
 */
const usable = (region) => (region.top < region.bottom && region.left < region.right ? region : undefined);

/**
 * @param {Region} box
 * @param {keyof Region} edge
 * @param {number} to
 * @param {Region} room
 * @param {Profile} profile
 * @returns {Region}
 */
function moved(box, edge, to, room, { width, height }) {
  const across = Math.ceil(THINNEST * width);
  const down = Math.ceil(THINNEST * height);
  const within = {
    left: clamp(to, room.left, Math.min(box.right, width) - across),
    right: clamp(to, Math.max(box.left, 0) + across, room.right),
    top: clamp(to, room.top, box.bottom - down),
    bottom: Math.min(Math.max(to, box.top + down), room.bottom),
  };
  return { ...box, [edge]: within[edge] };
}

/**
 * Lays an element over a part of the frame. Edges that are not given are left to its style.
 * @template {HTMLElement} T
 * @param {T} element
 * @param {Partial<Region>} box
 * @param {Profile} profile
 */
export function place(element, { left, top, right, bottom }, { width, height }) {
  const { style } = element;
  if (left !== undefined) style.left = `${(100 * left) / width}%`;
  if (top !== undefined) style.top = `${(100 * top) / height}%`;
  if (left !== undefined && right !== undefined) style.width = `${(100 * (right - left)) / width}%`;
  if (top !== undefined && bottom !== undefined) style.height = `${(100 * (bottom - top)) / height}%`;
  return element;
}
