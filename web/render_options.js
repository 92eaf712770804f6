// The options with which "pinna render" gives what is heard.
import { onPress, setAvailable, setHidden } from './controls.js';
import { find, setText } from './dom.js';

const COPIED_MS = 1500;

/**
 * A browser would break a line between an option's dashes and its name.
 * @param {HTMLElement} line
 * @param {string} options
 */
function writeOptions(line, options) {
  if (line.textContent === options) return;

  const parts = options.split(/ (?=--)/).map((option) => Object.assign(document.createElement('span'), { textContent: option }));
  line.replaceChildren(...parts.flatMap((part) => [' ', part]).slice(1));
}

/** @returns {import('./page.js').View} */
export function createRenderOptions() {
  const box = find('#render', HTMLElement);
  const line = find('#render-options', HTMLElement);
  const button = onPress('#copy-options', copy);

  // Only a page on localhost has a clipboard. Any other leaves the text selected, to be copied by hand.
  async function copy() {
    getSelection()?.selectAllChildren(line);
    try {
      await navigator.clipboard.writeText(line.textContent ?? '');
      setText(button, 'Copied');
    } catch {
      setText(button, 'Selected');
    }
    setTimeout(() => setText(button, 'Copy'), COPIED_MS);
  }

  return {
    show({ sound: { render_options: options } }) {
      setHidden(box, options === null);
      writeOptions(line, options || 'None are needed.');
      line.classList.toggle('note', !options);
      setAvailable(button, Boolean(options));
    },
  };
}
