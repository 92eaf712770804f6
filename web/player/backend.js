// The back end of the browser player. To the page, one master after another is one player whose scene changes.
import { withoutFolders } from './calls.js';

/** @import {Backend, State} from '../backend.js' */
/** @import {Session} from './session.js' */

// Each session counts its versions from 0, and gets a range of its own.
const VERSIONS_IN_SESSION = 2 ** 32;

// The worker that makes the state also makes the sound.
const SHORTEST_STATE_MS = 50;

export function createBackend() {
  /** @type {Session | null} */
  let current = null;
  let sessionCount = 0;
  let nextStateAt = 0;
  /** @type {(() => void)[]} */
  let waiting = [];

  /**
   * It waits for as long as there is no session.
   * @param {string} name
   * @returns {Promise<any>}
   */
  async function read(name) {
    for (;;) {
      const session = current;
      const text = await session?.call('read', name).catch(() => null);
      if (text && session === current) return JSON.parse(withoutFolders(text));
      if (session === current) await new Promise((wake) => waiting.push(() => wake(null)));
    }
  }

  /** @type {Backend} */
  const backend = {
    async readState() {
      await new Promise((done) => setTimeout(done, nextStateAt - performance.now()));
      nextStateAt = performance.now() + SHORTEST_STATE_MS;

      /** @type {State} */
      const state = await read('state');
      const first = sessionCount * VERSIONS_IN_SESSION;
      state.version += first;
      state.sound_version += first;
      state.waveform_version += first;
      return state;
    },
    readScene: () => read('scene'),
    readSound: () => read('sound'),
    readWaveform: () => read('waveform'),

    // A browser lets sound start only in answer to the user, and each command is such an answer.
    send(command) {
      if (current && current.context.state !== 'running') current.context.resume().catch(() => {});
      current?.call('obey', command).catch(() => {});
    },
  };

  return {
    backend,
    session: () => current,

    /** @param {Session | null} next takes the place of the last, which is closed */
    use(next) {
      current?.close();
      current = next;
      sessionCount++;
      waiting.forEach((wake) => wake());
      waiting = [];
    },
  };
}
