// What this tab keeps over a reload, or while the server is away. A browser may forbid it, and the
// test then goes on without.

/**
 * @param {string} key
 * @param {unknown} value
 */
export function remember(key, value) {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    // See above.
  }
}

/**
 * @param {string} key
 * @returns {any} null if there is nothing
 */
export function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? 'null');
  } catch {
    return null;
  }
}

/**
 * The values of an answer that has not been sent yet.
 * @param {import('./api.js').State} state
 * @param {(number | null)[]} blank
 */
export function draftOf(state, blank) {
  const trial = [state.test.mark, state.code, state.phase, state.number].join(' ');
  const kept = recall('draft');
  const isThisTrial = kept?.trial === trial && kept.values.length === blank.length;
  /** @type {(number | null)[]} */
  const values = isThisTrial ? kept.values : blank;

  return {
    values,
    /**
     * @param {number} index
     * @param {number | null} value
     */
    set(index, value) {
      values[index] = value;
      remember('draft', { trial, values });
    },
  };
}
