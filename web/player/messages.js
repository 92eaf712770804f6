// What the player has to say: what it is busy with, why something failed, and the library's warnings.
import { find, setText } from '../dom.js';
import { Ended, messageOf } from './calls.js';

/** @type {{words: string}[]} */
let underWay = [];

/** @param {string} text may be empty */
export function showFailure(text) {
  setText(find('#failure', HTMLElement), text);
  find('#answers', HTMLElement).replaceChildren();
}

/**
 * A failure that the user can mend by choosing one of these.
 * @param {string} text
 * @param {string[]} answers
 * @param {(answer: string) => void} take
 */
export function ask(text, answers, take) {
  showFailure(text);

  for (const answer of answers) {
    const button = document.createElement('button');
    button.textContent = `Open as ${answer}`;
    button.addEventListener('click', () => {
      showFailure('');
      take(answer);
    });
    find('#answers', HTMLElement).append(button);
  }
}

/** @param {string} message */
export function addWarning(message) {
  const list = find('#warnings ul', HTMLElement);
  if ([...list.children].some((item) => item.textContent === message)) return;

  const item = document.createElement('li');
  item.textContent = message;
  list.append(item);

  const count = list.children.length;
  setText(find('#warnings summary', HTMLElement), count === 1 ? '1 warning' : `${count} warnings`);
  find('#warnings', HTMLElement).hidden = false;
}

export function clearWarnings() {
  find('#warnings ul', HTMLElement).replaceChildren();
  find('#warnings', HTMLElement).hidden = true;
}

/**
 * Shows the words while the work goes on, and then the cause if it has failed.
 * @param {string} words
 * @param {() => Promise<unknown>} work
 */
export async function attempt(words, work) {
  const entry = { words };
  const showWork = () => setText(find('#busy', HTMLElement), underWay.at(-1)?.words ?? '');
  underWay.push(entry);
  showWork();

  try {
    await work();
  } catch (error) {
    if (!(error instanceof Ended)) showFailure(messageOf(error));
  }

  underWay = underWay.filter((other) => other !== entry);
  showWork();
}
