// Recording a lesson from the microphone.

import { button, byId, input, saveFile, say } from '../common/dom.js';
import { messageOf, notify } from '../common/notices.js';
import { clock } from '../common/values.js';
import { toWave } from './wave.js';

/** @import { Arrivals } from './arrivals.js' */

/** What suits speech takes a held note for noise, and evens out the dynamics. */
const AS_IT_IS = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
/** Bits a second at which the browser's coding takes nothing from a piano. */
const BIT_RATE = 256_000;
/** Seconds after which a recording ends by itself, since it is held in memory. */
const LONGEST = 20 * 60;
/** Milliseconds between looks at the level. */
const METER = 100;
/** Decibels from the foot of the meter to its top. */
const METER_RANGE = 60;

/** @param {Arrivals} arrivals */
export function setUpRecording(arrivals) {
  const dialog = byId('record-dialog', HTMLDialogElement);
  button('record-cancel').onclick = () => dialog.close();
  button('record').onclick = async () => {
    const stream = await openMicrophone();
    input('record-name').value = `Recording ${new Date().toLocaleString('sv').slice(0, 16).replace(':', '.')}`;
    const coded = await record(stream, dialog);
    if (!coded) return;
    const file = new File([await toWave(coded)], `${input('record-name').value.replace(/[/\\]/g, '-')}.wav`);
    if (await arrivals.addFiles([file])) return;
    saveFile(file, file.name);
    notify('recording', 'The recording could not be added, so it is in your downloads.');
  };
}

async function openMicrophone() {
  try {
    return await navigator.mediaDevices.getUserMedia({ audio: AS_IT_IS });
  } catch (error) {
    throw new Error(`The microphone cannot be used (${messageOf(error)}). Connect one, and allow this page to use it.`, { cause: error });
  }
}

/**
 * Runs the dialog until it closes.
 * @param {MediaStream} stream
 * @param {HTMLDialogElement} dialog
 * @returns {Promise<Blob | undefined>} nothing if it was cancelled
 */
async function record(stream, dialog) {
  const recorder = new MediaRecorder(stream, { audioBitsPerSecond: BIT_RATE });
  const context = new AudioContext();
  const analyser = new AnalyserNode(context);
  context.createMediaStreamSource(stream).connect(analyser);
  const samples = new Float32Array(analyser.fftSize);
  let began = 0;
  const show = () => {
    const recording = recorder.state === 'recording';
    const seconds = recording ? (performance.now() - began) / 1000 : 0;
    analyser.getFloatTimeDomainData(samples);
    byId('level', HTMLProgressElement).value = Math.max(0, 1 + (20 * Math.log10(Math.max(...samples, 0))) / METER_RANGE);
    say('record-clock', clock(seconds));
    button('record-start').hidden = recording;
    button('record-finish').hidden = !recording;
    if (seconds >= LONGEST) recorder.stop();
  };
  button('record-start').onclick = () => {
    recorder.start();
    began = performance.now();
    show();
    button('record-finish').focus();
  };
  button('record-finish').onclick = () => recorder.stop();
  const meter = setInterval(show, METER);
  const guard = (/** @type {Event} */ event) => recorder.state === 'recording' && event.preventDefault();
  addEventListener('beforeunload', guard);
  dialog.oncancel = guard; // a stray Esc must not lose a take
  show();
  dialog.showModal();
  button('record-start').focus();

  /** @type {Blob | undefined} */
  const coded = await new Promise((resolve) => {
    recorder.ondataavailable = ({ data }) => resolve(data); // also when the microphone is unplugged
    dialog.onclose = () => resolve(undefined);
  });
  clearInterval(meter);
  removeEventListener('beforeunload', guard);
  dialog.close();
  for (const track of stream.getTracks()) track.stop();
  await context.close();
  return coded;
}
