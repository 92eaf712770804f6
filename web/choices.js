// The sound of the slot that is in use: room, ears, method, headphones and blend.
import { followed, setAttribute, showIdle } from './controls.js';
import { find, setText } from './dom.js';

/** @import {Choice} from './backend.js' */

/** @type {{name: Choice, id: string, ifAlone?: string}[]} */
const MENUS = [
  { name: 'room', id: 'room-choice' },
  { name: 'hrtf', id: 'hrtf', ifAlone: 'Add more with --also.' },
  { name: 'method', id: 'method' },
  { name: 'headphone-eq', id: 'headphone-eq', ifAlone: 'Needs --headphone-eq.' },
];

/**
 * @param {import('./backend.js').Send} send
 * @returns {import('./page.js').View}
 */
export function createChoices(send) {
  const menus = MENUS.map((row) => {
    const select = find(`#${row.id}`, HTMLSelectElement);
    const chosen = followed(0);
    select.addEventListener('change', () => send({ name: row.name, value: chosen.change(select.selectedIndex) }));
    return { ...row, select, chosen, note: find(`#${row.id}-note`, HTMLElement) };
  });

  const slider = find('#blend', HTMLInputElement);
  const blend = followed(1);
  slider.addEventListener('input', () => send({ name: 'blend', value: blend.change(slider.valueAsNumber) }));

  return {
    showScene(scene) {
      for (const { name, select } of menus) {
        const names = scene.choice_names[name];
        select.disabled = names.length < 2;

        // New options would close a list that is open.
        if (names.join() !== [...select.options].map((option) => option.textContent).join()) {
          select.replaceChildren(...names.map((words) => new Option(words)));
        }
      }
    },

    show({ sound, state }) {
      for (const { name, select, chosen, note, ifAlone } of menus) {
        const index = chosen.follow(state.chosen[name]);
        if (select.selectedIndex !== index) select.selectedIndex = index;

        if (select.disabled) setText(note, ifAlone ?? '');
        else showIdle(note, sound.idle[name]);
        note.classList.toggle('idle', !select.disabled);
      }

      const share = `${Math.round(100 * blend.follow(state.blend))}%`;
      slider.valueAsNumber = blend.value;
      setAttribute(slider, 'aria-valuetext', `${share} binaural`);
      setText(find('#blend-value', HTMLElement), share);
      showIdle(find('#blend-note', HTMLElement), sound.idle.blend);
      setText(find('#refusal', HTMLElement), state.refusal && `Not changed: ${state.refusal}`);
    },
  };
}
