// What the views' controls have in common.
import { find, setText } from './dom.js';

// By then a command has reached the sound, and all that is read of it.
const OWN_VALUE_MS = 300;

let readingBeganAt = 0;

/** To be called as each reading of the player begins. */
export function beginReading() {
  readingBeganAt = performance.now();
}

/**
 * A value that the player has the last word on. Just after the listener has changed it, though, a
 * reading may be older than the change, and is passed over.
 * @template T
 * @param {T} first
 */
export function followed(first) {
  let changedAt = -Infinity;

  return {
    value: first,

    /** @param {T} value */
    change(value) {
      this.value = value;
      changedAt = performance.now();
      return value;
    },

    /** @param {T} value */
    follow(value) {
      if (readingBeganAt - changedAt > OWN_VALUE_MS) this.value = value;
      return this.value;
    },
  };
}

/**
 * Leaves the same value alone, which saves the browser a new layout.
 * @param {Element} element
 * @param {string} name
 * @param {string | number | boolean} value
 */
export function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/**
 * @param {HTMLElement} element
 * @param {boolean} isHidden
 */
export function setHidden(element, isHidden) {
  if (element.hidden !== isHidden) element.hidden = isHidden;
}

/**
 * A button that was disabled outright would lose the focus as it was pressed.
 * @param {Element} button
 * @param {boolean} isAvailable
 */
export const setAvailable = (button, isAvailable) => setAttribute(button, 'aria-disabled', !isAvailable);

/**
 * @param {string} selector
 * @param {() => void} action
 */
export function onPress(selector, action) {
  const button = find(selector, HTMLButtonElement);
  button.addEventListener('click', () => {
    if (button.getAttribute('aria-disabled') !== 'true') action();
  });
  return button;
}

/**
 * @param {Element} note
 * @param {string | undefined} reason why its control has no effect, if it has none
 */
export function showIdle(note, reason, verdict = 'No effect') {
  setText(note, reason ? `${verdict} ${reason}.` : '');
}
