// The two slots, A and B, and their match in loudness.
import { followed, onPress, setAttribute, setAvailable } from './controls.js';
import { find, setPressed, setText } from './dom.js';
import { countOf, formatGain } from './format.js';

/** @import {Choice, Scene, Slot} from './backend.js' */

const LETTERS = ['A', 'B'];

/** @type {Choice[]} */
const CHOICES = ['room', 'hrtf', 'method', 'headphone-eq'];

/**
 * @param {Scene} scene
 * @param {Slot} slot
 * @param {Slot} other
 * @returns {string[]} what it has that the other has not
 */
function differencesOf(scene, slot, other) {
  const words = CHOICES.filter((name) => slot.chosen[name] !== other.chosen[name])
    .map((name) => scene.choice_names[name][slot.chosen[name]]);
  if (slot.blend !== other.blend) words.push(`Blend\u00a0${Math.round(100 * slot.blend)}%`);

  const changedCount = slot.modes.filter((mode) => mode !== 0).length;
  if (slot.modes.join() !== other.modes.join()) words.push(changedCount ? `${countOf(changedCount, 'mode')} changed` : 'Own modes');
  return words;
}

/** @param {import('./page.js').Readings} readings */
function describeMatch({ state, waveform }) {
  if (state.match === 'measuring') return 'Measuring loudness…';
  if (state.switching) return 'Preparing the sound…';
  if (state.match === 'off') return 'Off: the louder tends to seem the better.';
  if (state.match === 'unmatched') return 'Not matched: it is silent, unreadable or over 20 dB away.';

  let material = state.region_s ? 'the loop region' : 'the programme';
  if (waveform.stage === 'none' || (waveform.stage === 'failed' && waveform.exact === 0)) material = 'pink noise';
  return `Trim ${formatGain(state.trim_db)}, measured on ${material}.`;
}

/**
 * @param {import('./backend.js').Send} send
 * @returns {import('./page.js').View}
 */
export function createCompare(send) {
  const slot = followed(0);
  const matching = followed(true);
  const use = (/** @type {number} */ index) => send({ name: 'slot', value: slot.change(index) });
  const toggleMatch = () => send({ name: 'match', value: Number(matching.change(!matching.value)) });

  const cards = LETTERS.map((_, index) => onPress(`#slot-${index}`, () => use(index)));
  const pocketButtons = LETTERS.map((_, index) => onPress(`#pocket-slot-${index}`, () => use(index)));
  const match = onPress('#match', toggleMatch);
  const copy = onPress('#copy-slot', () => send({ name: 'copy-slot' }));

  return {
    keys: { a: () => use(0), b: () => use(1), m: toggleMatch },

    show(readings) {
      const { scene, sound, state } = readings;
      const active = slot.follow(state.slot);
      const differences = sound.slots.map((one, index) => differencesOf(scene, one, sound.slots[1 - index]));

      sound.slots.forEach(({ chosen, trim_db: trimDb }, index) => {
        const ifAlike = index === active ? scene.choice_names.room[chosen.room] : `Same as ${LETTERS[active]}`;
        const summary = differences[index].join(' · ') || ifAlike;
        setPressed(cards[index], index === active);
        setPressed(pocketButtons[index], index === active);
        setText(find('.summary', HTMLElement, cards[index]), summary);
        setText(find('.trim', HTMLElement, cards[index]), trimDb === null ? '' : formatGain(trimDb));
        setAttribute(cards[index], 'title', summary);
      });

      setText(copy, `Copy ${LETTERS[active]} to ${LETTERS[1 - active]}`);
      setAvailable(copy, differences[0].length > 0);
      setAttribute(match, 'aria-checked', matching.follow(state.match !== 'off'));
      setText(find('#match-note', HTMLElement), describeMatch(readings));
    },
  };
}
