// The keyboard's shortcuts.

// No field on the page takes a space or a letter, and Enter presses a button. So these can be had anywhere.
const EVERYWHERE = [' ', 'a', 'b'];
const REPEATING = ['arrowleft', 'arrowright', '-', '+', '='];

/**
 * @param {EventTarget | null} target
 * @param {string} key
 */
function isKeptByControl(target, key) {
  if (EVERYWHERE.includes(key)) return false;
  if (target instanceof HTMLSelectElement) return true;
  if (!(target instanceof HTMLInputElement)) return false;
  return target.type === 'text' || key.startsWith('arrow') || key === 'home';
}

/** @param {Record<string, (event: KeyboardEvent) => void>} actions */
export function listenToKeys(actions) {
  document.addEventListener('keydown', (event) => {
    const key = event.key.toLowerCase();
    const isModified = event.ctrlKey || event.metaKey || event.altKey || event.isComposing;
    if (isModified || event.defaultPrevented || !Object.hasOwn(actions, key) || isKeptByControl(event.target, key)) return;

    event.preventDefault();
    if (!event.repeat || REPEATING.includes(key)) actions[key](event);
  });

  // Firefox presses a button as the space bar comes up, whatever became of its going down.
  document.addEventListener('keyup', (event) => {
    if (event.key === ' ') event.preventDefault();
  });
}
