const METER_FLOOR_DB = -60;

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`${selector} is missing`);
  return found;
}

/**
 * Leaves the same text alone, or a screen reader would say it again.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {Element} button
 * @param {boolean} pressed
 */
export function setPressed(button, pressed) {
  if (button.ariaPressed !== String(pressed)) button.setAttribute('aria-pressed', String(pressed));
}

/**
 * @param {number} levelDb
 * @returns {number} from 0 to 1
 */
export const levelShare = (levelDb) => Math.min(Math.max(1 - levelDb / METER_FLOOR_DB, 0), 1);

/**
 * @param {HTMLElement} bar
 * @param {number} levelDb
 */
export function setBar(bar, levelDb) {
  bar.style.clipPath = `inset(0 ${100 - 100 * levelShare(levelDb)}% 0 0)`;
}

/**
 * A slider that follows the state, except just after the listener has moved it.
 * @param {HTMLInputElement} slider
 * @param {(value: number) => void} onMove
 * @returns {(value: number) => void}
 */
export function followingSlider(slider, onMove) {
  let movedAt = -Infinity;
  slider.addEventListener('input', () => {
    movedAt = performance.now();
    onMove(slider.valueAsNumber);
  });
  return (value) => {
    if (performance.now() - movedAt > 400) slider.valueAsNumber = value;
  };
}

/**
 * Dolby's names for a bed's channels differ only at their ends, which is where a label is cut.
 * @param {string} name
 */
export function shortName(name) {
  const channel = /RoomCentric(\w+)$/.exec(name)?.[1];
  return channel ? channel.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/ Surround$/, '') : name;
}
