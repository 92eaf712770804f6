// The two ears' meters, their loudness, and the volume.
import { followed, onPress, setAttribute, setHidden } from './controls.js';
import { find, levelShare, setBar, setText } from './dom.js';
import { formatLevel } from './format.js';

const PEAK_HOLD_MS = 2000;
const LIMIT_HOLD_MS = 1000;
const QUIETEST_DB = -90;
const SILENT_VOLUME_DB = -60;
const VOLUME_STEP_DB = 2;

/** @param {number} ear */
function createMeter(ear) {
  const bar = find(`#peak-${ear}`, HTMLElement);
  const mark = find(`#hold-${ear}`, HTMLElement);
  const highest = find(`#highest-${ear}`, HTMLElement);
  let heldDb = -Infinity;
  let heldAt = 0;

  return (/** @type {import('./backend.js').State} */ state) => {
    const peakDb = state.peaks_db[ear];
    if (peakDb >= heldDb || performance.now() - heldAt > PEAK_HOLD_MS) [heldDb, heldAt] = [peakDb, performance.now()];
    setBar(bar, peakDb);
    setHidden(mark, levelShare(heldDb) === 0);
    mark.style.left = `${100 * levelShare(heldDb)}%`;

    const highestDb = state.meter.highest_peaks_db[ear];
    setText(highest, highestDb > QUIETEST_DB ? formatLevel(highestDb) : '−∞');
    highest.classList.toggle('alarm', highestDb >= 0);
  };
}

/**
 * @param {string} selector
 * @param {number | null} lufs
 */
const showLoudness = (selector, lufs) => setText(find(selector, HTMLElement), lufs === null ? '–' : formatLevel(lufs));

/**
 * @param {import('./backend.js').Send} send
 * @returns {import('./page.js').View}
 */
export function createOutput(send) {
  const meters = [0, 1].map(createMeter);
  const limit = find('#limit', HTMLElement);
  let limitedAt = -Infinity;
  onPress('#reset-meter', () => send({ name: 'reset-meter' }));

  const slider = find('#volume', HTMLInputElement);
  const volume = followed(0);
  slider.addEventListener('input', () => setVolume(slider.valueAsNumber));

  /** @param {number} volumeDb */
  function setVolume(volumeDb) {
    send({ name: 'volume', value: volume.change(Math.min(Math.max(volumeDb, SILENT_VOLUME_DB), 0)) });
  }
  const raise = () => setVolume(volume.value + VOLUME_STEP_DB);

  return {
    keys: { '-': () => setVolume(volume.value - VOLUME_STEP_DB), '+': raise, '=': raise },

    show({ state }) {
      meters.forEach((show) => show(state));
      showLoudness('#momentary', state.meter.momentary_lufs);
      showLoudness('#short-term', state.meter.short_term_lufs);
      showLoudness('#integrated', state.meter.integrated_lufs);

      if (state.limiting) limitedAt = performance.now();
      setText(limit, performance.now() - limitedAt < LIMIT_HOLD_MS ? 'Limiting' : '');

      const words = volume.follow(state.volume_db) > SILENT_VOLUME_DB ? `${formatLevel(volume.value)} dB` : 'Off';
      slider.valueAsNumber = volume.value;
      setAttribute(slider, 'aria-valuetext', words);
      setText(find('#volume-value', HTMLElement), words);
    },
  };
}
