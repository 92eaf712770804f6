// Calls from the page to a worker, and news from the worker to the page.

/**
 * @typedef {Record<string, (value: any) => unknown>} Handlers by name
 *
 * @typedef {object} Remote
 * @property {(name: string, value?: unknown, transfer?: Transferable[]) => Promise<any>} call
 * @property {() => void} end Stops the worker at once. Calls that are still open are rejected.
 */

/** The cause with which a call is rejected when the page itself has ended the worker. */
export class Ended extends Error {}

// The user's files lie in numbered folders of an instance's file system, which mean nothing to the user.
const FOLDER = /\/files\/\d+\//g;

/** @param {string} text */
export const withoutFolders = (text) => text.replace(FOLDER, '');

/** @param {unknown} error */
export const messageOf = (error) => withoutFolders(error instanceof Error ? error.message : String(error));

/**
 * @param {URL} script
 * @param {Handlers} [listeners] for its news
 * @returns {Remote}
 */
export function startWorker(script, listeners = {}) {
  const worker = new Worker(script, { type: 'module' });
  /** @type {Map<number, {resolve: (value: unknown) => void, reject: (error: Error) => void}>} */
  const openCalls = new Map();
  let callCount = 0;
  /** @type {Error | undefined} */
  let causeOfEnd;

  /** @param {Error} cause */
  function end(cause) {
    causeOfEnd ??= cause;
    worker.terminate();
    for (const { reject } of openCalls.values()) reject(causeOfEnd);
    openCalls.clear();
  }

  worker.onerror = (event) => {
    const cause = event.message || 'a part of the player could not be loaded';
    end(new Error(cause));
    listeners.failure?.(cause);
  };
  worker.onmessage = ({ data }) => {
    if (causeOfEnd) return;
    if (data.news) {
      listeners[data.news]?.(data.value);
      return;
    }

    const call = openCalls.get(data.number);
    openCalls.delete(data.number);
    if (data.error === undefined) call?.resolve(data.value);
    else call?.reject(new Error(data.error));
  };

  return {
    call: (name, value, transfer = []) => new Promise((resolve, reject) => {
      if (causeOfEnd) throw causeOfEnd;
      callCount++;
      openCalls.set(callCount, { resolve, reject });
      worker.postMessage({ number: callCount, name, value }, transfer);
    }),
    end: () => end(new Ended()),
  };
}

/**
 * For a worker. It answers the calls one at a time, in their order.
 * @param {Handlers} handlers
 */
export function serve(handlers) {
  let allAnswered = Promise.resolve();

  self.onmessage = ({ data: { number, name, value } }) => {
    allAnswered = allAnswered.then(async () => {
      try {
        self.postMessage({ number, value: await handlers[name](value) });
      } catch (error) {
        self.postMessage({ number, error: messageOf(error) });
      }
    });
  };
}

/**
 * For a worker.
 * @param {string} news
 * @param {unknown} value
 */
export function tell(news, value) {
  self.postMessage({ news, value });
}
