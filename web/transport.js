// Play, loop, the position and the output's meters.
import { command } from './api.js';
import { find, followingSlider, setBar, setPressed, setText } from './dom.js';

const play = find('#play', HTMLButtonElement);
const loop = find('#loop', HTMLButtonElement);
const seek = find('#seek', HTMLInputElement);
const showPosition = followingSlider(seek, (seconds) => command('seek', seconds));

let now = { paused: false, loop: false, position_s: 0 };

/** @param {number} seconds */
function clock(seconds) {
  const tenths = Math.floor(10 * seconds);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}

export const togglePlay = () => command('pause', Number(!now.paused));
export const toggleLoop = () => command('loop', Number(!now.loop));
export const seekBy = (/** @type {number} */ seconds) => command('seek', now.position_s + seconds);

play.addEventListener('click', togglePlay);
loop.addEventListener('click', toggleLoop);

/** @param {import('./api.js').Scene} scene */
export function setRange(scene) {
  play.disabled = !scene.can_pause;
  loop.disabled = seek.disabled = !scene.can_seek;
  seek.min = String(scene.start_s);
  seek.max = String(scene.end_s ?? 0);
  setText(find('#length', HTMLElement), scene.end_s === null ? '' : clock(scene.end_s));
}

/** @param {import('./api.js').State} state */
export function showTransport(state) {
  now = state;
  setText(play, state.paused ? 'Play' : 'Pause');
  setPressed(loop, state.loop);
  showPosition(state.position_s);
  setText(find('#time', HTMLElement), clock(state.position_s));
  state.peaks_db.forEach((peakDb, ear) => {
    setBar(find(`#peak-${ear}`, HTMLElement), peakDb);
    setText(find(`#peak-text-${ear}`, HTMLElement), peakDb > -90 ? peakDb.toFixed(1) : '−∞');
  });
  find('#limit', HTMLElement).classList.toggle('alarm', state.limiting);
}
