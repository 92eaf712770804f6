/**
 * @typedef {object} Track
 * @property {string} name
 * @property {string} type
 * @property {string} binaural_mode
 *
 * @typedef {'method' | 'room' | 'hrtf'} Choice
 *
 * @typedef {object} Scene
 * @property {string} title
 * @property {number} version
 * @property {boolean} can_pause
 * @property {boolean} can_seek
 * @property {number} start_s
 * @property {number | null} end_s
 * @property {Track[]} tracks
 * @property {Record<Choice, string[]>} choices
 *
 * @typedef {object} TrackState
 * @property {number[] | null} xyz
 * @property {number} level_db
 * @property {boolean} mute
 * @property {boolean} solo
 *
 * @typedef {object} State
 * @property {number} version
 * @property {number} position_s
 * @property {boolean} paused
 * @property {boolean} loop
 * @property {number[]} peaks_db
 * @property {boolean} limiting
 * @property {number} load
 * @property {number} drop_outs
 * @property {'none' | 'awaited' | 'heard' | 'silent'} tracker
 * @property {number[]} head yaw, pitch and roll: the part that the page and trackers set
 * @property {number[]} facing the same with the command line's pose in it
 * @property {number[]} standing_m where the listener has walked to: right, front and up
 * @property {number} blend
 * @property {Record<Choice, number>} chosen
 * @property {boolean} switching
 * @property {string} refusal
 * @property {TrackState[]} tracks
 */

/** @returns {Promise<Scene>} */
export const readScene = async () => (await fetch('scene')).json();

/** @returns {Promise<State>} */
export const readState = async () => (await fetch('state')).json();

/** @type {Map<string, object>} */
const waiting = new Map();
let sending = false;

/**
 * Commands go one at a time, so that they arrive in order; of a drag's many, only the newest waits.
 * @param {string} name
 * @param {number | number[]} value
 * @param {number} [track] from 1
 */
export async function command(name, value, track) {
  waiting.set(`${name} ${track}`, { name, value, track });
  if (sending) return;
  sending = true;
  for (const [key, body] of waiting) {
    waiting.delete(key);
    // A failure needs no word here: the next reading of the state fails too, and says so.
    await fetch('command', {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    }).catch(() => {});
  }
  sending = false;
}
