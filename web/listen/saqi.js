import { find, setText } from '../dom.js';
import { clamp, makePlayButtons, makeSlider } from './controls.js';
import { draftOf } from './memory.js';

const LARGEST_SHIFT_DEG = 180;

/**
 * @typedef {object} Scale
 * @property {(value: number | null) => void} show
 * @property {number} limit
 * @property {number[]} steps of a key, and of a key with Shift
 *
 * @typedef {(root: HTMLElement, quality: import('./api.js').Quality, onMove: (value: number | null) => void) => Scale} ScaleMaker
 */

/** @type {ScaleMaker} */
function makeRating(root, quality, onMove) {
  setText(find('.low', HTMLElement, root), quality.low);
  setText(find('.high', HTMLElement, root), quality.high);
  find('.same', HTMLButtonElement, root).addEventListener('click', () => onMove(0));

  const scale = { label: `From ${quality.low} to ${quality.high}`, lowest: -1, highest: 1, decimals: 2 };
  return { show: makeSlider(find('.slider', HTMLElement, root), scale, onMove), limit: 1, steps: [0.01, 0.1] };
}

/** @type {ScaleMaker} */
function makeDegrees(root, quality, onMove) {
  const field = find('input', HTMLInputElement, root);
  const typed = () => (field.value !== '' && field.validity.valid ? field.valueAsNumber : null);
  /** @param {number} stepDeg */
  const step = (stepDeg) => onMove(clamp((typed() ?? 0) + stepDeg, -LARGEST_SHIFT_DEG, LARGEST_SHIFT_DEG));

  setText(find('.small', HTMLElement, root), `Minus is ${quality.low}, plus is ${quality.high}, and 0 is no difference.`);
  field.addEventListener('input', () => onMove(typed()));
  field.addEventListener('focus', () => field.select());
  find('.less', HTMLButtonElement, root).addEventListener('click', () => step(-5));
  find('.more', HTMLButtonElement, root).addEventListener('click', () => step(5));

  return {
    show(value) {
      if (value !== null && value !== typed()) field.valueAsNumber = value;
    },
    limit: LARGEST_SHIFT_DEG,
    steps: [1, 5],
  };
}

/** @type {import('./trial.js').TaskMaker} */
export function saqiTask(root, first, send, refresh) {
  const quality = /** @type {import('./api.js').Quality} */ (first.quality);
  const draft = draftOf(first, [0]);
  const player = makePlayButtons(find('.plays', HTMLElement, root), first, send);

  find(quality.is_in_degrees ? '.rating' : '.degrees', HTMLElement, root).remove();
  const control = find('.rating, .degrees', HTMLElement, root);
  const scale = (quality.is_in_degrees ? makeDegrees : makeRating)(control, quality, (value) => {
    draft.set(0, value);
    refresh();
  });

  return {
    question: quality.name.charAt(0).toUpperCase() + quality.name.slice(1),
    advice: `${quality.meaning} How is B, compared with A?`,
    values: draft.values,
    missing: () => `Type a number from −${LARGEST_SHIFT_DEG} to ${LARGEST_SHIFT_DEG}.`,
    update(state) {
      player.update(state);
      scale.show(draft.values[0]);
    },
    takeKey(key, isFast) {
      const isDown = key === 'arrowleft' || key === 'arrowdown';
      if (isDown || key === 'arrowright' || key === 'arrowup') {
        const moved = (draft.values[0] ?? 0) + (isDown ? -1 : 1) * scale.steps[isFast ? 1 : 0];
        draft.set(0, Number(clamp(moved, -scale.limit, scale.limit).toFixed(2)));
        return true;
      }

      // A number that is typed anywhere goes into the field.
      if (/^[-0-9]$/.test(key)) control.querySelector('input')?.focus();
      return player.takeKey(key, isFast);
    },
  };
}
