// A clock with the controls of a video, for playing where there is none.

export class Timer {
  paused = true;
  seeking = false;
  ended = false;
  #rate = 1;
  #seconds = 0;
  #since = performance.now();

  get currentTime() {
    return this.#seconds + (this.paused ? 0 : ((performance.now() - this.#since) / 1000) * this.#rate);
  }

  set currentTime(seconds) {
    this.#seconds = seconds;
    this.#since = performance.now();
  }

  get playbackRate() {
    return this.#rate;
  }

  set playbackRate(rate) {
    this.#lap();
    this.#rate = rate;
  }

  async play() {
    this.#lap();
    this.paused = false;
  }

  pause() {
    this.#lap();
    this.paused = true;
  }

  #lap() {
    this.#seconds = this.currentTime;
    this.#since = performance.now();
  }
}
