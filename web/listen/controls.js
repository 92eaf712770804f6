import { find, setPressed, setText } from '../dom.js';

/**
 * @param {number} value
 * @param {number} lowest
 * @param {number} highest
 */
export const clamp = (value, lowest, highest) => Math.min(Math.max(value, lowest), highest);

/**
 * Adds a copy of a template's content.
 * @param {Element} parent
 * @param {string} name
 */
export function addTemplate(parent, name) {
  parent.append(find(`template#${name}`, HTMLTemplateElement).content.cloneNode(true));
}

/**
 * Calls `onMove` when a finger or the mouse comes down on the element, and as it is dragged.
 * @param {HTMLElement | SVGElement} element
 * @param {(event: PointerEvent) => void} onMove
 */
export function followPointer(element, onMove) {
  const target = /** @type {HTMLElement} */ (element);
  target.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    target.setPointerCapture(event.pointerId);
    onMove(event);
  });
  target.addEventListener('pointermove', (event) => {
    if (target.hasPointerCapture(event.pointerId)) onMove(event);
  });
}

/**
 * A slider that can have no value yet, which the browser's own cannot. Its screen takes the keys.
 * @param {HTMLElement} track
 * @param {{ label: string, lowest: number, highest: number, decimals: number }} scale
 * @param {(value: number) => void} onMove
 * @returns {(value: number | null) => void} shows a value
 */
export function makeSlider(track, { label, lowest, highest, decimals }, onMove) {
  track.tabIndex = 0;
  track.setAttribute('role', 'slider');
  track.setAttribute('aria-label', label);
  track.setAttribute('aria-valuemin', String(lowest));
  track.setAttribute('aria-valuemax', String(highest));

  const isUpright = track.classList.contains('upright');
  if (isUpright) track.setAttribute('aria-orientation', 'vertical');

  followPointer(track, (event) => {
    const box = track.getBoundingClientRect();
    const share = isUpright ? (box.bottom - event.clientY) / box.height : (event.clientX - box.left) / box.width;
    onMove(Number((lowest + (highest - lowest) * clamp(share, 0, 1)).toFixed(decimals)));
  });

  return (value) => {
    track.classList.toggle('unset', value === null);
    track.style.setProperty('--share', String(((value ?? lowest) - lowest) / (highest - lowest)));
    track.setAttribute('aria-valuenow', String(value ?? lowest));
    track.setAttribute('aria-valuetext', value === null ? 'not set' : String(value));
  };
}

/**
 * Of a trial that has several.
 * @param {import('./api.js').State} state
 * @param {number} index
 */
export function nameButton(state, index) {
  if (state.test.design !== 'mushra') return 'AB'[index];
  return index === 0 ? 'the reference' : String(index);
}

/**
 * @param {HTMLButtonElement} button
 * @param {number} index
 * @param {import('./api.js').State} state
 */
export function showPlayButton(button, index, state) {
  setPressed(button, state.playing === index);
  button.classList.toggle('heard', state.heard[index]);
  button.disabled = !state.can_play;
}

/**
 * @param {import('./api.js').State} state
 */
function wordForOneHearing(state) {
  if (state.playing !== null) return 'Playing…';
  if (!state.heard[0]) return 'Play';
  return state.can_play ? 'Play again' : 'Played';
}

/**
 * A button for each sound of a trial: A and B, which loop, or one that plays once.
 * @param {Element} row
 * @param {import('./api.js').State} first
 * @param {import('./api.js').Send} send
 * @returns {import('./api.js').Screen}
 */
export function makePlayButtons(row, first, send) {
  const loops = first.heard.length > 1;
  let state = first;
  let latest = 0;

  /** @param {number} index */
  function toggle(index) {
    if (!state.can_play) return;
    latest = index;
    if (state.playing === index) send('stop');
    else send('play', [index]);
  }

  const buttons = first.heard.map((_, index) => {
    const button = document.createElement('button');
    button.className = loops ? 'play large' : 'play wide';
    button.textContent = nameButton(first, index);
    button.addEventListener('click', () => toggle(index));
    return button;
  });
  row.append(...buttons);

  return {
    update(next) {
      state = next;
      buttons.forEach((button, index) => showPlayButton(button, index, state));
      if (!loops) setText(buttons[0], wordForOneHearing(state));
    },
    takeKey(key) {
      const index = loops ? ['a', 'b'].indexOf(key) : -1;
      if (key === ' ') toggle(state.playing ?? latest);
      else if (index >= 0 && index !== state.playing) toggle(index);
      return key === ' ' || index >= 0;
    },
  };
}
