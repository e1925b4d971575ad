// The keys that are played on any MIDI keyboard that is connected.

import { messageOf } from '../common/notices.js';

const NOTE_OFF = 0x80;
const NOTE_ON = 0x90;

/**
 * @param {(key: number, velocity: number) => void} onKey gets a velocity of 0 for a release
 * @param {(names: string[]) => void} onKeyboards is called now, and when one comes or goes
 */
export async function listenToKeyboards(onKey, onKeyboards) {
  if (!('requestMIDIAccess' in navigator)) throw new Error('This browser cannot use a MIDI keyboard. Chrome and Chromium can.');
  const access = await navigator.requestMIDIAccess().catch((error) => {
    throw new Error(`The MIDI keyboard cannot be used (${messageOf(error)}). Allow this page to use MIDI devices.`);
  });
  const connect = () => {
    const inputs = [...access.inputs.values()].filter(({ state }) => state !== 'disconnected');
    for (const keyboard of inputs) {
      keyboard.onmidimessage = ({ data }) => {
        const [status = 0, key = 0, velocity = 0] = data ?? [];
        const kind = status & 0xf0; // the rest is the channel
        if (kind === NOTE_ON || kind === NOTE_OFF) onKey(key, kind === NOTE_ON ? velocity : 0);
      };
    }
    // Linux always has this port, with nothing behind it.
    onKeyboards(inputs.map(({ name }) => name ?? 'a keyboard').filter((name) => !name.startsWith('Midi Through')));
  };
  access.onstatechange = connect;
  connect();
}
