// One track of the list: its meter, mode, mute and solo.
import { followed, setAttribute, setHidden } from './controls.js';
import { find, setBar, setPressed, setText, shortName } from './dom.js';
import { isTrackHidden } from './preferences.js';

/** @import {Mode, Send, Track, TrackState} from './backend.js' */

/** @type {Record<Mode, string>} */
const MODE_NAMES = { unset: 'Not set', off: 'Off', near: 'Near', mid: 'Mid', far: 'Far' };

/** @type {Record<string, string>} for the tracks that have no mode */
const TYPE_NAMES = { lfe: 'LFE', unused: 'Unused', ambisonic: 'Field', microphone: 'Ring', binaural: 'Binaural' };

/**
 * @param {Send} send
 * @param {number} number from 1
 */
export function createTrackRow(send, number) {
  const element = find('li', HTMLElement, document.importNode(find('#track', HTMLTemplateElement).content, true));
  const bar = find('i', HTMLElement, element);
  const type = find('.type', HTMLElement, element);
  setText(find('.number', HTMLElement, element), String(number));

  const menu = find('select', HTMLSelectElement, element);
  const mode = followed(0);
  menu.addEventListener('change', () => send({ name: 'mode', value: mode.change(menu.selectedIndex), track: number }));

  const switches = /** @type {const} */ (['mute', 'solo']).map((name) => {
    const button = find(`.${name}`, HTMLButtonElement, element);
    const pressed = followed(false);
    button.addEventListener('click', () => send({ name, value: Number(pressed.change(!pressed.value)), track: number }));
    return { name, button, pressed };
  });

  return {
    element,

    /** @param {Track} track */
    describe({ name, type: kind, own_mode: ownMode, binaural_mode: heardMode, note }) {
      setText(find('.name', HTMLElement, element), shortName(name) || `Track ${number}`);
      element.title = note ? `${name}: ${note}` : name;

      const suffix = `track ${number}${name ? `, ${shortName(name)}` : ''}`;
      setAttribute(menu, 'aria-label', `Mode of ${suffix}`);
      setAttribute(switches[0].button, 'aria-label', `Mute ${suffix}`);
      setAttribute(switches[1].button, 'aria-label', `Solo ${suffix}`);

      setHidden(menu, ownMode === null);
      setHidden(type, ownMode !== null);
      setText(type, TYPE_NAMES[kind] ?? kind);
      setText(menu.options[0], MODE_NAMES[ownMode ?? 'unset']);
      menu.dataset.mode = heardMode;
    },

    /**
     * @param {TrackState} track
     * @param {number} givenMode
     * @param {boolean} hasSolo whether any track is soloed
     */
    show(track, givenMode, hasSolo) {
      setHidden(element, isTrackHidden(track) && !element.contains(document.activeElement));
      if (element.hidden) return;

      setBar(bar, track.level_db);
      switches.forEach(({ name, button, pressed }) => setPressed(button, pressed.follow(track[name])));
      element.classList.toggle('unheard', track.silent || track.mute || (hasSolo && !track.solo));

      if (menu.selectedIndex !== mode.follow(givenMode)) menu.selectedIndex = mode.value;
      menu.classList.toggle('changed', mode.value !== 0);
    },
  };
}
