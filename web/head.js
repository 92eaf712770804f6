// Turning the head by hand.
import { command } from './api.js';
import { find, setText } from './dom.js';
import { projector } from './room.js';

const KEY_STEP_DEG = 5;
const canvas = find('#room', HTMLCanvasElement);
const pose = find('#pose', HTMLElement);

let head = [0, 0, 0];
let turnedAt = -Infinity;
/** @type {number | null} where the pointer was, as an azimuth */
let grabbedDeg = null;

/**
 * @param {number} yawDeg
 * @param {number} pitchDeg
 */
function turnBy(yawDeg, pitchDeg) {
  head = [head[0] + yawDeg, Math.min(Math.max(head[1] + pitchDeg, -85), 85), head[2]];
  turnedAt = performance.now();
  command('head', head);
}

/** @param {PointerEvent} event */
function azimuthOf(event) {
  const at = projector(canvas);
  const centre = at(0, 0, 0);
  const left = (centre.x - event.offsetX) / (at(1, 0, 0).x - centre.x);
  const front = (centre.y - event.offsetY) / (centre.y - at(0, 0.1, 0).y) / 10;
  return (Math.atan2(left, front) * 180) / Math.PI;
}

export function recentre() {
  head = [0, 0, 0];
  command('recentre', 0);
}

canvas.addEventListener('pointerdown', (event) => {
  canvas.setPointerCapture(event.pointerId);
  grabbedDeg = azimuthOf(event);
});
canvas.addEventListener('pointermove', (event) => {
  if (grabbedDeg === null) return;
  turnBy(azimuthOf(event) - grabbedDeg, 0);
  grabbedDeg = azimuthOf(event);
});
canvas.addEventListener('lostpointercapture', () => {
  grabbedDeg = null;
});
canvas.addEventListener('keydown', (event) => {
  const step = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
  if (!step) return;
  event.preventDefault();
  turnBy(KEY_STEP_DEG * step[0], KEY_STEP_DEG * step[1]);
});
find('#recentre', HTMLElement).addEventListener('click', recentre);

/** @param {import('./api.js').State} state */
export function showHead(state) {
  if (performance.now() - turnedAt > 400) head = state.head;
  const [yaw, pitch, roll] = state.facing.map(Math.round);
  canvas.setAttribute('aria-valuenow', String(yaw));
  setText(pose, `Yaw ${yaw}°  Pitch ${pitch}°  Roll ${roll}°`);
}
