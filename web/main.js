// Reads the state some thirty times a second, and hands it to the parts of the page.
import { readScene, readState } from './api.js';
import { find, setText } from './dom.js';
import { recentre, showHead } from './head.js';
import { drawRoom } from './room.js';
import { nameChoices, showSound, useSlot } from './sound.js';
import { nameTracks, showTracks } from './tracks.js';
import { seekBy, setRange, showTransport, toggleLoop, togglePlay } from './transport.js';

const TRACKER_WORDS = { none: 'off', awaited: 'waiting', heard: 'live', silent: 'silent, pose held' };
const SEEK_S = 5;
const notice = find('#notice', HTMLElement);

/** @type {Record<string, () => void>} */
const KEYS = {
  ' ': togglePlay,
  arrowleft: () => seekBy(-SEEK_S),
  arrowright: () => seekBy(SEEK_S),
  l: toggleLoop,
  r: recentre,
  a: () => useSlot(0),
  b: () => useSlot(1),
};

document.addEventListener('keydown', (event) => {
  const key = event.key.toLowerCase();
  const { target } = event;
  // A control that has the focus keeps its own keys.
  const taken = target instanceof HTMLSelectElement
    || (target instanceof HTMLButtonElement && key === ' ')
    || (target instanceof HTMLInputElement && key.startsWith('arrow'));
  if (taken || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || !KEYS[key]) return;
  event.preventDefault();
  KEYS[key]();
});

/** @param {import('./api.js').Scene} scene */
function showScene(scene) {
  document.title = `${scene.title} – Pinna`;
  setText(find('#title', HTMLElement), scene.title);
  nameTracks(scene);
  nameChoices(scene);
  setRange(scene);
}

/** @param {import('./api.js').State} state */
function showHealth(state) {
  /** @type {[string, string, boolean][]} */
  const readings = [
    ['#tracker', TRACKER_WORDS[state.tracker], state.tracker === 'silent'],
    ['#load', `${Math.round(100 * state.load)}%`, state.load > 0.8],
    ['#drop-outs', String(state.drop_outs), state.drop_outs > 0],
  ];
  for (const [selector, text, alarming] of readings) {
    setText(find(selector, HTMLElement), text);
    find(selector, HTMLElement).classList.toggle('alarm', alarming);
  }
  setText(notice, state.switching ? 'Preparing…' : state.refusal);
}

/** @type {import('./api.js').Scene | null} */
let scene = null;

async function refresh() {
  const state = await readState();
  if (!scene || scene.version !== state.version) showScene((scene = await readScene()));
  drawRoom(find('#room', HTMLCanvasElement), scene, state);
  for (const show of [showHealth, showHead, showTracks, showSound, showTransport]) show(state);
}

for (;;) {
  const online = await refresh().then(() => true, () => false);
  document.body.classList.toggle('offline', !online);
  if (!online) {
    scene = null;
    setText(notice, 'Pinna has stopped. This page comes back when it plays again.');
  }
  await new Promise((done) => setTimeout(() => requestAnimationFrame(done), online ? 20 : 1000));
}
