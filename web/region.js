// The loop region, as two times that can be typed or taken from the position.
import { onPress, setAttribute, setAvailable } from './controls.js';
import { find, setText } from './dom.js';
import { formatTime, parseTime } from './format.js';

/** @import {Send} from './backend.js' */

/**
 * @param {Send} send
 * @param {number} startS
 * @param {number} endS
 */
export function loopRound(send, startS, endS) {
  send({ name: 'region', value: [startS, endS] });
  send({ name: 'loop', value: 1 });
}

/**
 * @param {Send} send
 * @returns {import('./page.js').View}
 */
export function createRegion(send) {
  const box = find('#region', HTMLElement);
  const fields = ['#region-start', '#region-end'].map((selector) => find(selector, HTMLInputElement));
  const note = find('#region-note', HTMLElement);
  const clearButton = onPress('#clear-region', clear);

  /** @type {import('./page.js').Readings | undefined} */
  let latest;
  /** @type {HTMLInputElement | null} one that holds what has been typed, and not yet entered */
  let edited = null;

  function clear() {
    if (latest?.scene.can_seek) send({ name: 'clear-region' });
  }

  /**
   * An edge that passes the other sends that to the file's own.
   * @param {number} edge 0 for the start, and 1 for the end
   * @param {number} timeS
   * @returns {boolean} false if that leaves nothing to play
   */
  function setEdge(edge, timeS) {
    if (!latest?.scene.can_seek) return false;
    const whole = [latest.scene.start_s, latest.scene.end_s ?? 0];
    const region = [...(latest.state.region_s ?? whole)];

    region[edge] = timeS;
    if (region[0] >= region[1]) region[1 - edge] = whole[1 - edge];
    if (!(region[0] < region[1])) return false;

    loopRound(send, region[0], region[1]);
    return true;
  }

  fields.forEach((field, edge) => {
    /** @param {string} complaint */
    function complain(complaint) {
      setAttribute(field, 'aria-invalid', complaint !== '');
      setText(note, complaint);
    }

    field.addEventListener('input', () => {
      edited = field;
      complain('');
    });
    field.addEventListener('change', () => {
      const timeS = parseTime(field.value);
      if (Number.isNaN(timeS)) complain('Write a time such as 1:07.5');
      else if (!setEdge(edge, timeS)) complain('That leaves nothing to play');
      else edited = null;
    });
    field.addEventListener('blur', () => {
      edited = null;
      complain('');
    });
  });

  return {
    keys: {
      i: () => setEdge(0, latest?.state.position_s ?? NaN),
      o: () => setEdge(1, latest?.state.position_s ?? NaN),
      x: clear,
    },

    show(readings) {
      latest = readings;
      const region = readings.state.region_s;
      box.classList.toggle('empty', !region);
      setAvailable(clearButton, region !== null);

      fields.forEach((field, edge) => {
        const text = region ? formatTime(region[edge], 3) : '';
        if (field !== edited && field.value !== text) field.value = text;
      });
    },
  };
}
