// Small voices, so that a score can be heard with no samples to load.

import { drumOf, PIANO, timbreOf } from './instruments.js';

/** @import { Line, Timbre } from './instruments.js' */

/** The strengths of a struck string's harmonics, after the constant term. */
const HARMONICS = [0, 1, 0.55, 0.3, 0.2, 0.11, 0.07, 0.04, 0.02];
/** The time constant of the damper, in seconds. */
const RELEASE = 0.05;
const USUAL_VELOCITY = 80;
/** The gain of the loudest note, which leaves room for a chord. */
const FULL_GAIN = 0.4;
/** A wood block: its pitches in hertz, and its time constant in seconds. */
const CLICK = { accented: 1600, plain: 1100, decay: 0.012 };

/** @param {number} velocity */
const gainOf = (velocity) => FULL_GAIN * (velocity / 127) ** 1.5;

export class Synth {
  #context = new AudioContext();
  #wave = new PeriodicWave(this.#context, { imag: HARMONICS });
  #limiter = new DynamicsCompressorNode(this.#context);
  #bus = new GainNode(this.#context);
  /** @type {AudioBuffer | undefined} */
  #noise;

  constructor() {
    this.#bus.connect(this.#limiter).connect(this.#context.destination);
  }

  /**
   * @param {{pitch: number, velocity?: number}} note
   * @param {number} delay seconds from now
   * @param {number} length seconds
   * @param {number} level from 0 to 1
   * @param {Timbre} timbre
   * @returns {() => void} which lets the key go sooner
   */
  strike({ pitch, velocity = USUAL_VELOCITY }, delay, length, level = 1, timbre = PIANO) {
    const { type, attack, brightness, gain } = timbre;
    const context = this.#context;
    if (context.state === 'suspended') context.resume();
    const start = context.currentTime + delay;
    const end = start + Math.max(length, 2 * attack);
    const frequency = 440 * 2 ** ((pitch - 69) / 12);
    const decay = timbre.decay * 2 ** ((60 - pitch) / 24); // low strings ring longer

    const string = new OscillatorNode(context, type ? { frequency, type } : { frequency, periodicWave: this.#wave });
    const tone = new BiquadFilterNode(context, { frequency: Math.min(frequency * brightness, context.sampleRate / 2) });
    tone.frequency.setTargetAtTime(frequency * 2.5, start, decay / 2); // the upper harmonics die first
    const loudness = new GainNode(context, { gain: 0 });
    loudness.gain
      .setValueAtTime(0, start)
      .linearRampToValueAtTime(level * gain * gainOf(velocity), start + attack)
      .setTargetAtTime(0, start + attack, decay)
      .setTargetAtTime(0, end, RELEASE);
    string.connect(tone).connect(loudness).connect(this.#bus);
    string.start(start);
    string.stop(end + 8 * RELEASE);
    return () => loudness.gain.setTargetAtTime(0, Math.max(context.currentTime, start + 2 * attack), RELEASE);
  }

  /**
   * Sounds a note of any part.
   * @param {Line} line
   * @param {{pitch: number, velocity?: number}} note
   * @param {number} delay seconds from now
   * @param {number} length seconds
   * @param {number} level from 0 to 1
   */
  play({ program, drums }, note, delay, length, level = 1) {
    if (!drums) {
      this.strike(note, delay, length, level, timbreOf(program));
      return;
    }
    const context = this.#context;
    if (context.state === 'suspended') context.resume();
    const start = context.currentTime + delay;
    const { tone, noise = 0, decay, gain } = drumOf(note.pitch);
    const source = tone ? new OscillatorNode(context, { frequency: tone }) : new AudioBufferSourceNode(context, { buffer: this.#hiss(), loop: true });
    if (tone && source instanceof OscillatorNode) source.frequency.setTargetAtTime(tone / 2.5, start, decay / 2);
    const loudness = new GainNode(context, { gain: 0 });
    loudness.gain.setValueAtTime(level * gain * gainOf(note.velocity ?? USUAL_VELOCITY), start).setTargetAtTime(0, start, decay);
    source.connect(new BiquadFilterNode(context, { type: 'highpass', frequency: Math.max(noise, 20) })).connect(loudness).connect(this.#bus);
    source.start(start);
    source.stop(start + 8 * decay);
  }

  #hiss() {
    const { sampleRate } = this.#context;
    if (!this.#noise) {
      this.#noise = new AudioBuffer({ sampleRate, length: sampleRate });
      this.#noise.copyToChannel(Float32Array.from({ length: sampleRate }, () => 2 * Math.random() - 1), 0);
    }
    return this.#noise;
  }

  /**
   * Sounds a metronome.
   * @param {number} delay seconds from now
   * @param {boolean} accented
   */
  click(delay, accented) {
    const context = this.#context;
    if (context.state === 'suspended') context.resume();
    const start = context.currentTime + delay;
    const block = new OscillatorNode(context, { type: 'triangle', frequency: accented ? CLICK.accented : CLICK.plain });
    const loudness = new GainNode(context, { gain: 0 });
    loudness.gain.setValueAtTime(FULL_GAIN, start).setTargetAtTime(0, start, CLICK.decay);
    block.connect(loudness).connect(this.#bus);
    block.start(start);
    block.stop(start + 8 * CLICK.decay);
  }

  /** Silences every note, those still to come included. */
  hush() {
    this.#bus.gain.setTargetAtTime(0, this.#context.currentTime, RELEASE / 4);
    this.#bus = new GainNode(this.#context);
    this.#bus.connect(this.#limiter);
  }
}
