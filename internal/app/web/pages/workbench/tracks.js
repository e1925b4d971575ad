// Each track's instrument, volume, mute and solo. The controls edit the text, so undo covers them.

import { make, offer, part } from '../common/dom.js';

/** @import { Span, Track } from './types.js' */

const LOUDEST = 127;

/**
 * @param {Track[]} tracks
 * @param {string[]} instruments
 * @param {(text: string, where: Span) => void} edit
 */
export function showTracks(tracks, instruments, edit) {
  const focused = document.activeElement?.id ?? '';
  part('tracks').replaceChildren(...tracks.flatMap(({ name, where, ...now }) => {
    const onchange = () => edit(`${instrument.value} ${volume.value} ${mute.checked} ${solo.checked}`, where);
    const named = (/** @type {string} */ control) => ({ id: `${control}-${name}`, ariaLabel: `${name}: ${control}`, onchange });
    const instrument = make('select', named('instrument'));
    offer(instrument, instruments.map((label, program) => [String(program), label]), String(now.instrument));
    const volume = make('input', { ...named('volume'), type: 'range', max: String(LOUDEST), value: String(now.volume) });
    const mute = make('input', { ...named('mute'), type: 'checkbox', checked: now.mute });
    const solo = make('input', { ...named('solo'), type: 'checkbox', checked: now.solo });
    return [make('span', {}, name), instrument, volume, make('label', { className: 'row' }, mute, 'Mute'), make('label', { className: 'row' }, solo, 'Solo')];
  }));
  document.getElementById(focused)?.focus();
}
