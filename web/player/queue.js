// The audio thread. It only plays the periods that the player's worker has rendered, which come straight from there,
// so that a stall in the page is not heard. Each one goes back when it is spent, which asks for the next.

// After running dry it waits for a few, or it would stutter. The worker always sends as many.
const PERIODS_TO_START = 3;

class Queue extends AudioWorkletProcessor {
  /** @type {Float32Array[]} each has the left ear's samples, and then the right's */
  periods = [];
  playedFrames = 0;
  isFlowing = false;
  wasSounding = false;
  dropOuts = 0;
  /** @type {MessagePort | undefined} */
  worker;

  constructor() {
    super();
    this.port.onmessage = ({ ports: [worker] }) => {
      this.worker = worker;
      worker.onmessage = ({ data }) => this.periods.push(data);
    };
  }

  /**
   * @param {Float32Array[][]} _inputs
   * @param {Float32Array[][]} outputs which start as silence
   */
  process(_inputs, [[left, right]]) {
    this.isFlowing ||= this.periods.length >= PERIODS_TO_START;
    if (!this.isFlowing) return true;

    const period = this.periods[0];
    if (!period) {
      this.runDry();
      return true;
    }

    // A period is a whole number of these quanta.
    const frames = period.length / 2;
    const first = this.playedFrames;
    for (let frame = 0; frame < left.length; frame++) {
      left[frame] = period[first + frame];
      right[frame] = period[frames + first + frame];
    }

    this.wasSounding = left[left.length - 1] !== 0 || right[right.length - 1] !== 0;
    this.playedFrames += left.length;
    if (this.playedFrames >= frames) this.giveBack(period);
    return true;
  }

  runDry() {
    this.isFlowing = false;
    if (this.wasSounding) this.dropOuts++;
  }

  /** @param {Float32Array} period */
  giveBack(period) {
    this.periods.shift();
    this.playedFrames = 0;

    const receipt = { period, periodsLeft: this.periods.length, wasSounding: this.wasSounding, dropOuts: this.dropOuts, spentAt: Date.now() };
    this.worker?.postMessage(receipt, [period.buffer]);
  }
}

registerProcessor('queue', Queue);
