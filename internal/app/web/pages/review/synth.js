// A small piano-like voice, so that the score can be heard with no samples to load.

/** The strengths of a struck string's harmonics, after the constant term. */
const HARMONICS = [0, 1, 0.55, 0.3, 0.2, 0.11, 0.07, 0.04, 0.02];
/** Seconds. */
const ATTACK = 0.004;
/** Time constants in seconds: of middle C dying away, and of the damper. */
const DECAY = 0.9;
const RELEASE = 0.05;
const USUAL_VELOCITY = 80;
/** The gain of the loudest note, which leaves room for a chord. */
const FULL_GAIN = 0.4;
/** A wood block: its pitches in hertz, and its time constant in seconds. */
const CLICK = { accented: 1600, plain: 1100, decay: 0.012 };

export class Synth {
  #context = new AudioContext();
  #wave = new PeriodicWave(this.#context, { imag: HARMONICS });
  #limiter = new DynamicsCompressorNode(this.#context);
  #bus = new GainNode(this.#context);

  constructor() {
    this.#bus.connect(this.#limiter).connect(this.#context.destination);
  }

  /**
   * @param {{pitch: number, velocity?: number}} note
   * @param {number} delay seconds from now
   * @param {number} length seconds
   * @returns {() => void} which lets the key go sooner
   */
  strike({ pitch, velocity = USUAL_VELOCITY }, delay, length) {
    const context = this.#context;
    if (context.state === 'suspended') context.resume();
    const start = context.currentTime + delay;
    const end = start + Math.max(length, 2 * ATTACK);
    const frequency = 440 * 2 ** ((pitch - 69) / 12);
    const decay = DECAY * 2 ** ((60 - pitch) / 24); // low strings ring longer

    const string = new OscillatorNode(context, { frequency, periodicWave: this.#wave });
    const tone = new BiquadFilterNode(context, { frequency: Math.min(frequency * 9, context.sampleRate / 2) });
    tone.frequency.setTargetAtTime(frequency * 2.5, start, decay / 2); // the upper harmonics die first
    const loudness = new GainNode(context, { gain: 0 });
    loudness.gain
      .setValueAtTime(0, start)
      .linearRampToValueAtTime(FULL_GAIN * (velocity / 127) ** 1.5, start + ATTACK)
      .setTargetAtTime(0, start + ATTACK, decay)
      .setTargetAtTime(0, end, RELEASE);
    string.connect(tone).connect(loudness).connect(this.#bus);
    string.start(start);
    string.stop(end + 8 * RELEASE);
    return () => loudness.gain.setTargetAtTime(0, Math.max(context.currentTime, start + 2 * ATTACK), RELEASE);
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
