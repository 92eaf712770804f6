// Method, HRTF, room and blend, and two slots to compare them in.
import { command } from './api.js';
import { find, followingSlider, setPressed, setText } from './dom.js';

/** @type {[import('./api.js').Choice, HTMLSelectElement][]} */
const menus = [
  ['method', find('#method', HTMLSelectElement)],
  ['hrtf', find('#hrtf', HTMLSelectElement)],
  ['room', find('#room-choice', HTMLSelectElement)],
];
const buttons = [0, 1].map((slot) => find(`#slot-${slot}`, HTMLElement));
const blend = find('#blend', HTMLInputElement);
const showBlend = followingSlider(blend, (value) => command('blend', value));

/** @type {{blend: number, chosen: number[]}[]} what each slot had when it was left */
const slots = [];
let active = 0;
let chosenAt = -Infinity;

/**
 * @param {import('./api.js').Choice} name
 * @param {number} index
 */
function choose(name, index) {
  chosenAt = performance.now();
  command(name, index);
}

/** @param {number} slot */
export function useSlot(slot) {
  slots[active] = { blend: blend.valueAsNumber, chosen: menus.map(([, menu]) => menu.selectedIndex) };
  const wanted = slots[slot] ?? slots[active];
  active = slot;
  buttons.forEach((button, index) => setPressed(button, index === slot));
  menus.forEach(([name, menu], index) => {
    if (menu.selectedIndex !== wanted.chosen[index]) choose(name, (menu.selectedIndex = wanted.chosen[index]));
  });
  blend.valueAsNumber = wanted.blend;
  blend.dispatchEvent(new Event('input'));
}

menus.forEach(([name, menu]) => menu.addEventListener('change', () => choose(name, menu.selectedIndex)));
buttons.forEach((button, slot) => button.addEventListener('click', () => useSlot(slot)));

/** @param {import('./api.js').Scene} scene */
export function nameChoices(scene) {
  for (const [name, menu] of menus) {
    const labels = scene.choices[name];
    if (labels.join() !== [...menu.options].map((option) => option.text).join()) {
      menu.replaceChildren(...labels.map((label) => new Option(label)));
    }
  }
}

/** @param {import('./api.js').State} state */
export function showSound(state) {
  for (const [name, menu] of menus) {
    if (performance.now() - chosenAt > 400 && menu.selectedIndex !== state.chosen[name]) {
      menu.selectedIndex = state.chosen[name];
    }
  }
  showBlend(state.blend);
  setText(find('#blend-value', HTMLElement), `${Math.round(100 * state.blend)}%`);
}
