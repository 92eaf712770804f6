// How far the player's worker renders ahead of the audio thread. What is in the queue can no longer be changed, so
// this is also the delay of a head turn or a solo. It is short while the machine keeps up. It grows when the queue
// has come near to running dry, and while a long job competes for the processor, and then shrinks again slowly.

const SHORTEST_MS = 80;
const BESIDE_JOB_MS = 250;
const LONGEST_MS = 600;
const FEWEST_PERIODS = 3; // what queue.js waits for

const NEARLY_DRY_MS = 30;
const GROWTH_MS = 60;
const SHRINKING = 0.002; // a share of the time that is played

/** @param {number} periodMs */
export function createLead(periodMs) {
  let learntMs = SHORTEST_MS;

  return {
    hasJobBeside: false,

    /** What the device takes at once. */
    deviceMs: 0,

    wantedMs() {
      const leastMs = this.hasJobBeside ? BESIDE_JOB_MS : 0;
      return Math.max(learntMs, leastMs, FEWEST_PERIODS * periodMs) + this.deviceMs;
    },

    /** @param {{periodsLeft: number, wasSounding: boolean}} receipt the audio thread's, for one period */
    learn({ periodsLeft, wasSounding }) {
      const wasNearlyDry = wasSounding && periodsLeft * periodMs < NEARLY_DRY_MS;
      const stepMs = wasNearlyDry ? GROWTH_MS : -SHRINKING * periodMs;
      learntMs = Math.min(Math.max(learntMs + stepMs, SHORTEST_MS), LONGEST_MS);
    },
  };
}
