// The list of tracks, and what acts on all of them.
import { onPress, setAttribute, setAvailable, showIdle } from './controls.js';
import { find, setPressed, setText } from './dom.js';
import { hidesSilentTracks, toggleSilentTracks } from './preferences.js';
import { createTrackRow } from './track_row.js';

/** @type {Record<string, number>} how many rows a key moves the focus by */
const ROW_STEPS = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity };

/**
 * Only one row is in the order of the Tab key, or 128 tracks would take hundreds of presses to pass.
 * @param {HTMLElement} list
 * @returns {() => void} to be called when rows may have come or gone
 */
function rovingFocus(list) {
  /** @type {Element | undefined} */
  let current;
  const visibleRows = () => [...list.querySelectorAll('li:not([hidden])')];

  /** @param {Element | undefined} row */
  function enter(row) {
    current?.querySelectorAll('button, select').forEach((control) => setAttribute(control, 'tabindex', -1));
    current = row;
    current?.querySelectorAll('button, select').forEach((control) => setAttribute(control, 'tabindex', 0));
  }

  list.addEventListener('focusin', ({ target }) => {
    if (target instanceof Element) enter(target.closest('li') ?? current);
  });

  // A menu keeps these keys for its own choices.
  list.addEventListener('keydown', (event) => {
    const step = ROW_STEPS[event.key];
    if (!step || !current || !(event.target instanceof HTMLButtonElement)) return;

    event.preventDefault();
    const rows = visibleRows();
    const index = Math.min(Math.max(rows.indexOf(current) + step, 0), rows.length - 1);
    find(`.${event.target.className}`, HTMLElement, rows[index]).focus();
  });

  return () => {
    if (!current?.isConnected || current.hasAttribute('hidden')) enter(visibleRows()[0]);
  };
}

/**
 * @param {import('./page.js').Readings} readings
 * @returns {string}
 */
function describeCount({ scene, state, waveform }) {
  const silentCount = state.tracks.filter((track) => track.silent).length;
  const total = scene.tracks.length;

  if (waveform.stage === 'reading') return `${total}, looking for silent ones…`;
  if (waveform.stage === 'failed') return String(total);
  return `${silentCount || 'none'} of ${total} silent${scene.can_seek ? '' : ' so far'}`;
}

/**
 * @param {import('./backend.js').Send} send
 * @returns {import('./page.js').View}
 */
export function createTracks(send) {
  const list = find('#tracks', HTMLElement);
  const keepInTabOrder = rovingFocus(list);
  /** @type {ReturnType<createTrackRow>[]} */
  const rows = [];

  const clearSolos = () => send({ name: 'clear-solos' });
  const hideButton = onPress('#hide-silent', toggleSilentTracks);
  const solosButton = onPress('#clear-solos', clearSolos);
  const mutesButton = onPress('#clear-mutes', () => send({ name: 'clear-mutes' }));
  const modesButton = onPress('#clear-modes', () => send({ name: 'clear-modes' }));

  return {
    keys: { c: clearSolos, h: toggleSilentTracks },

    // Rows are kept where they can be, since one may have the focus.
    showScene(scene) {
      rows.splice(scene.tracks.length).forEach((row) => row.element.remove());
      while (rows.length < scene.tracks.length) {
        const row = createTrackRow(send, rows.length + 1);
        rows.push(row);
        list.append(row.element);
      }
      scene.tracks.forEach((track, index) => rows[index].describe(track));
    },

    show(readings) {
      const { scene, sound, state } = readings;
      const { modes } = sound.slots[state.slot];
      const hasSolo = state.tracks.some((track) => track.solo);
      state.tracks.forEach((track, index) => rows[index].show(track, modes[index], hasSolo));
      keepInTabOrder();

      setText(find('#track-count', HTMLElement), describeCount(readings));
      setPressed(hideButton, hidesSilentTracks());
      setAvailable(hideButton, hidesSilentTracks() || state.tracks.some((track) => track.silent));
      setAvailable(solosButton, hasSolo);
      setAvailable(mutesButton, state.tracks.some((track) => track.mute));
      setAvailable(modesButton, modes.some((mode) => mode !== 0));

      const hasModes = scene.tracks.some((track) => track.own_mode !== null);
      showIdle(find('#mode-note', HTMLElement), hasModes ? sound.idle['track-mode'] : undefined, 'Modes have no effect');
    },
  };
}
