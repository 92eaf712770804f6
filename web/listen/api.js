/**
 * The state is all on the server, which live/listen/routes.c describes. The page only shows it.
 *
 * @typedef {object} Test
 * @property {'mushra' | 'plausibility' | 'saqi' | 'localisation'} design
 * @property {string} title
 * @property {string} instructions empty if the page's own will do, as is the question
 * @property {string} question
 * @property {string} mark
 * @property {boolean} allows_replay
 * @property {boolean} is_rehearsal
 *
 * @typedef {{ name: string, low: string, high: string, meaning: string, is_in_degrees: boolean }} Quality
 * @typedef {{ name: string, error_deg: number, front_back_percent: number | null }} Rank
 * @typedef {{ conditions: Rank[], is_clear: boolean }} Ranking
 *
 * @typedef {object} State
 * @property {Test} test
 * @property {string} screen changes with each screen
 * @property {'welcome' | 'level' | 'training' | 'briefing' | 'trial' | 'finished'} phase
 * @property {string} code the listener's, or a free one
 * @property {number} number of the trial
 * @property {number} count of trials
 * @property {number} answered
 * @property {boolean} is_ready
 * @property {boolean} is_held_up its sounds cannot be made
 * @property {boolean} can_play
 * @property {number | null} playing a button
 * @property {boolean[]} heard for each button
 * @property {'none' | 'awaited' | 'heard' | 'silent'} tracker
 * @property {{ lufs: number, lowest: number, highest: number, is_fixed: boolean } | null} level
 * @property {Quality | null} quality
 * @property {{ from_s: number, to_s: number, length_s: number } | null} loop
 * @property {{ trial: [string, string][], buttons: string[] } | null} names in a rehearsal
 * @property {Ranking | null} ranking
 *
 * @typedef {(name: string, values?: number[], code?: string) => Promise<void>} Send
 *
 * @typedef {object} Screen
 * @property {(state: State) => void} update
 * @property {(key: string, isFast: boolean) => boolean} takeKey whether it had a use for it
 *
 * @typedef {(root: Element, first: State, send: Send, followsAnswer: boolean) => Screen} ScreenMaker
 */

const PATIENCE_MS = 20000;

/** The server has said no, in words for the listener. */
export class Refusal extends Error {}

/** @type {Promise<unknown>} */
let latest = Promise.resolve();

/**
 * Requests go one at a time, so that commands keep their order and no state is older than the last.
 * @param {string} route
 * @param {RequestInit} options
 * @returns {Promise<State | null>} null if the command was for an earlier screen
 */
function request(route, options) {
  const answered = latest.then(async () => {
    const reply = await fetch(route, { ...options, signal: AbortSignal.timeout(PATIENCE_MS) });
    if (reply.ok) return reply.json();
    if (reply.status === 409) return null;
    throw new Refusal(await reply.text());
  });
  latest = answered.catch(() => {});
  return answered;
}

export const fetchState = () => request('state', {});

/** @param {{ screen: string, name: string, values?: number[], code?: string }} command */
export const sendCommand = (command) =>
  request('command', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(command) });
