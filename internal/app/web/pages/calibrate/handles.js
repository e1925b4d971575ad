// The edges that can be dragged, or moved with the arrow keys.

import { make, part } from '../common/dom.js';
import { keyboardOf, moveKeyboard, moveRegion, place, regionOf } from './geometry.js';

/** @import { Draft } from './draft.js' */
/** @import { Region } from './types.js' */

const SHAPES = {
  region: { label: 'Note region', boxOf: regionOf, move: moveRegion },
  keyboard: { label: 'Keyboard', boxOf: keyboardOf, move: moveKeyboard },
};

/** @type {Record<string, number>} pixels of the frame; Shift makes them ten times as many */
const STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, PageUp: -10, PageDown: 10 };

/** @param {Draft} draft */
export function setUpHandles(draft) {
  for (const shape of /** @type {const} */ (['region', 'keyboard'])) {
    for (const edge of /** @type {const} */ (['left', 'top', 'right', 'bottom'])) {
      part('handles').append(makeHandle(draft, shape, edge));
    }
  }
}

/**
 * @param {Draft} draft
 * @param {keyof typeof SHAPES} shape
 * @param {keyof Region} edge
 */
function makeHandle(draft, shape, edge) {
  const { label, boxOf, move } = SHAPES[shape];
  const sideways = edge === 'left' || edge === 'right';
  const extent = sideways ? draft.profile.width : draft.profile.height;
  const handle = make('div', {
    id: `${shape}-${edge}`,
    className: `handle ${shape} ${sideways ? 'x' : 'y'}`,
    title: `${label}: ${edge} edge`,
    tabIndex: 0,
    role: 'slider',
    ariaOrientation: sideways ? 'horizontal' : 'vertical',
    ariaValueMax: String(extent),
  });
  const position = () => boxOf(draft.profile)[edge];
  const moveTo = (/** @type {number} */ to, /** @type {unknown} */ gesture) => draft.change(move(draft.profile, edge, to), gesture);

  handle.onkeydown = (event) => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    moveTo(position() + step * (event.shiftKey ? 10 : 1), handle);
  };
  handle.onpointerdown = (down) => {
    const stage = part('stage').getBoundingClientRect();
    const from = position();
    handle.setPointerCapture(down.pointerId);
    handle.onpointermove = ({ clientX, clientY }) =>
      moveTo(from + extent * (sideways ? (clientX - down.clientX) / stage.width : (clientY - down.clientY) / stage.height), down);
  };
  handle.onlostpointercapture = () => (handle.onpointermove = null);

  draft.watch((profile) => {
    const { left, top, right, bottom } = boxOf(profile);
    place(handle, sideways ? { left: position(), top, bottom } : { top: position(), left, right }, profile);
    handle.ariaValueNow = String(Math.round(position()));
  });
  return handle;
}
