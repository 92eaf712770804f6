// Play, loop and the time.
import { followed, onPress, setHidden } from './controls.js';
import { find, setPressed, setText } from './dom.js';
import { formatTime } from './format.js';

/** @param {import('./backend.js').Scene} scene */
function limitOf(scene) {
  if (!scene.can_pause) return 'Live inputs have no timeline to pause, seek or loop.';
  return scene.can_seek ? '' : 'A stream cannot seek.';
}

/**
 * @param {string} selector
 * @param {boolean} holds
 */
function showOnlyIf(selector, holds) {
  for (const part of document.querySelectorAll(selector)) {
    if (part instanceof HTMLElement) setHidden(part, !holds);
  }
}

/**
 * @param {import('./backend.js').Send} send
 * @returns {import('./page.js').View}
 */
export function createTransport(send) {
  const paused = followed(true);
  const looping = followed(false);
  const play = onPress('#play', togglePlay);
  const loop = onPress('#loop', toggleLoop);
  const time = find('#time', HTMLElement);
  const timecode = find('#timecode', HTMLElement);

  function togglePlay() {
    if (!play.hidden) send({ name: 'pause', value: Number(paused.change(!paused.value)) });
  }

  function toggleLoop() {
    if (!loop.hidden) send({ name: 'loop', value: Number(looping.change(!looping.value)) });
  }

  return {
    keys: { ' ': togglePlay, l: toggleLoop },

    showScene(scene) {
      showOnlyIf('.if-pausable', scene.can_pause);
      showOnlyIf('.if-seekable', scene.can_seek);
      setText(find('#length', HTMLElement), scene.end_s === null ? '' : `/ ${formatTime(scene.end_s, 1)}`);
      setText(find('#transport-note', HTMLElement), limitOf(scene));
    },

    show({ state }) {
      setText(play, paused.follow(state.paused) ? 'Play' : 'Pause');
      setPressed(loop, looping.follow(state.loop));
      setText(time, formatTime(state.position_s, 1));
      setText(timecode, state.timecode ?? '');
    },
  };
}
