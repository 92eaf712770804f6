import { find, setPressed } from '../dom.js';
import { makePlayButtons } from './controls.js';
import { draftOf } from './memory.js';

/** @type {import('./trial.js').TaskMaker} */
export function plausibilityTask(root, first, send, refresh) {
  const draft = draftOf(first, [null]);
  const player = makePlayButtons(find('.plays', HTMLElement, root), first, send);

  // The answer is the button's index.
  const choices = [find('.no', HTMLButtonElement, root), find('.yes', HTMLButtonElement, root)];
  choices.forEach((button, answer) =>
    button.addEventListener('click', () => {
      draft.set(0, answer);
      refresh();
    }),
  );

  return {
    question: 'Did that come from a real loudspeaker?',
    advice: 'You hear it once. You may turn your head while it plays.',
    values: draft.values,
    missing: () => 'Choose yes or no.',
    update(state) {
      player.update(state);
      choices.forEach((button, answer) => {
        button.disabled = state.heard.includes(false);
        setPressed(button, draft.values[0] === answer);
      });
    },
    takeKey(key, isFast) {
      const answer = ['n', 'y'].indexOf(key);
      if (answer < 0) return player.takeKey(key, isFast);
      choices[answer].click();
      return true;
    },
  };
}
