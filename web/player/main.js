// The browser player's start. The rest is loaded only in a browser that can run it.
import { whatIsLacking } from './needs.js';

/** @param {string} why */
function refuse(why) {
  document.body.classList.add('unable');
  /** @type {HTMLElement} */ (document.getElementById('failure')).textContent = why;
}

// The page holds words for when no script runs at all.
/** @type {HTMLElement} */ (document.getElementById('no-script')).remove();

const lack = whatIsLacking();
if (lack) refuse(lack);
else import('./player.js').then(({ runPlayer }) => runPlayer()).catch((error) => refuse(`The player cannot start: ${error.message}`));
