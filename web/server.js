// The back end that "pinna play --ui" serves. No other module makes a request.

/** @import {Backend, Command} from './backend.js' */

/** @param {string} route */
async function read(route) {
  const response = await fetch(route);
  if (!response.ok) throw new Error(`${route}: ${response.status}`);
  return response.json();
}

/**
 * A failure needs no word here: the next reading of the state fails too, and says so.
 * @param {Command} command
 */
async function post(command) {
  const headers = { 'Content-Type': 'application/json' };
  await fetch('command', { method: 'POST', headers, body: JSON.stringify(command) }).catch(() => {});
}

// A drag makes many of these, and only the newest matters.
const DRAGGED = ['blend', 'volume', 'seek', 'head'];

/** @returns {Backend} */
export function connectToServer() {
  // Commands go one at a time, so that they arrive in order.
  let allSent = Promise.resolve();
  /** @type {{command: Command, hasLeft: boolean} | undefined} */
  let newest;

  return {
    readState: () => allSent.then(() => read('state')),
    readScene: () => read('scene'),
    readSound: () => read('sound'),
    readWaveform: () => read('waveform'),

    send(command) {
      if (newest?.hasLeft === false && newest.command.name === command.name && DRAGGED.includes(command.name)) {
        newest.command = command;
        return;
      }

      const entry = { command, hasLeft: false };
      newest = entry;
      allSent = allSent.then(() => {
        entry.hasLeft = true;
        return post(entry.command);
      });
    },
  };
}
