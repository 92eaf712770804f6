// The title, the player's health and the list of keys.
import { onPress } from './controls.js';
import { find, setText } from './dom.js';

const TRACKER_WORDS = { none: 'off', awaited: 'waiting', heard: 'live', silent: 'silent, pose held' };
const ALARMING_LOAD = 0.8;

/** @param {boolean} isOnline */
export function showOnline(isOnline) {
  document.body.classList.toggle('offline', !isOnline);
  setText(find('#notice', HTMLElement), isOnline ? '' : 'Pinna has stopped. This page comes back when it plays again.');
}

/**
 * @param {string} selector
 * @param {string} text
 * @param {boolean} isAlarming
 */
function showReading(selector, text, isAlarming) {
  const element = find(selector, HTMLElement);
  setText(element, text);
  element.classList.toggle('alarm', isAlarming);
}

/** @returns {import('./page.js').View} */
export function createHeader() {
  const help = find('#help', HTMLDialogElement);
  const toggleHelp = () => (help.open ? help.close() : help.showModal());
  onPress('#open-help', toggleHelp);
  onPress('#close-help', toggleHelp);

  return {
    keys: { '?': toggleHelp },

    showScene(scene) {
      // A sink is called Pinna, which the heading says already.
      const title = !scene.can_pause && scene.title === 'Pinna' ? 'Desktop sound' : scene.title;
      document.title = `${title} – Pinna`;
      setText(find('#title', HTMLElement), title);
    },

    show({ state }) {
      showReading('#tracker', TRACKER_WORDS[state.tracker], state.tracker === 'silent');
      showReading('#load', `${Math.round(100 * state.load)}%`, state.load > ALARMING_LOAD);
      showReading('#drop-outs', String(state.drop_outs), state.drop_outs > 0);
    },
  };
}
