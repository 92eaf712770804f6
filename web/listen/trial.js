// What the trials of all designs share: the question, the button that sends, and why it cannot yet.
import { find, setText } from '../dom.js';
import { addTemplate, nameButton } from './controls.js';
import { localisationTask } from './localisation.js';
import { mushraTask } from './mushra.js';
import { plausibilityTask } from './plausibility.js';
import { saqiTask } from './saqi.js';

/**
 * @typedef {import('./api.js').State} State
 *
 * @typedef {object} Task
 * @property {string} question
 * @property {string} advice
 * @property {(number | null)[]} values of the answer; null until they are given
 * @property {() => string} missing what to do next, if all is heard and a value is not given
 * @property {(state: State) => void} update
 * @property {(key: string, isFast: boolean) => boolean} takeKey
 *
 * @callback TaskMaker
 * @param {Element} root
 * @param {State} first
 * @param {import('./api.js').Send} send
 * @param {() => void} refresh to be called when a value changes
 * @param {boolean} followsAnswer this tab's own answer has led to it, so the listener is there
 * @returns {Task}
 */

const TASKS = { mushra: mushraTask, plausibility: plausibilityTask, saqi: saqiTask, localisation: localisationTask };

/**
 * @param {State} state
 * @param {Task} task
 * @returns {string} empty if the answer can be sent
 */
function whatIsMissing(state, task) {
  if (!state.is_ready) return 'One moment…';

  const unheard = state.heard.indexOf(false);
  if (unheard >= 0) return state.heard.length > 1 ? `Listen to ${nameButton(state, unheard)}.` : 'Listen first.';
  return task.values.includes(null) ? task.missing() : '';
}

/** @type {import('./api.js').ScreenMaker} */
export function trialScreen(root, first, send, followsAnswer) {
  addTemplate(root, 'trial');
  const next = find('.next', HTMLButtonElement, root);
  const missing = find('.missing', HTMLElement, root);
  const body = find('.task', HTMLElement, root);
  let state = first;

  addTemplate(body, first.test.design);
  find('footer .keys', HTMLElement, root).replaceWith(find('.keys', HTMLElement, body));
  const task = TASKS[first.test.design](body, first, send, refresh, followsAnswer);
  setText(find('h1', HTMLElement, root), first.test.question || task.question);
  setText(find('.advice', HTMLElement, root), task.advice);

  function refresh() {
    task.update(state);
    const words = whatIsMissing(state, task);
    setText(missing, words);
    next.disabled = words !== '';
  }

  next.addEventListener('click', () => send('answer', task.values.map(Number)));
  return {
    update(latest) {
      state = latest;
      refresh();
    },
    takeKey(key, isFast) {
      const isTaken = task.takeKey(key, isFast);
      refresh();
      return isTaken;
    },
  };
}
