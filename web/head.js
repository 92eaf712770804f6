// Turning the head by hand.
import { followed, onPress, setAttribute, showIdle } from './controls.js';
import { find, setText } from './dom.js';
import { projector } from './room.js';

const KEY_STEP_DEG = 5;
const STEEPEST_PITCH_DEG = 85;

/** @type {Record<string, number[]>} steps of yaw and pitch */
const KEY_TURNS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @param {HTMLCanvasElement} canvas
 * @param {PointerEvent} event
 */
function azimuthOf(canvas, event) {
  const at = projector(canvas);
  const centre = at(0, 0, 0);
  const left = (centre.x - event.offsetX) / (at(1, 0, 0).x - centre.x);
  const front = (centre.y - event.offsetY) / (centre.y - at(0, 0.1, 0).y) / 10;
  return (Math.atan2(left, front) * 180) / Math.PI;
}

/**
 * @param {import('./backend.js').Send} send
 * @returns {import('./page.js').View}
 */
export function createHead(send) {
  const canvas = find('#room', HTMLCanvasElement);
  const head = followed([0, 0, 0]);
  /** @type {number | null} where the pointer was, as an azimuth */
  let grabbedDeg = null;

  /**
   * @param {number} yawDeg
   * @param {number} pitchDeg
   */
  function turnBy(yawDeg, pitchDeg) {
    const [yaw, pitch, roll] = head.value;
    const tilt = Math.min(Math.max(pitch + pitchDeg, -STEEPEST_PITCH_DEG), STEEPEST_PITCH_DEG);
    send({ name: 'head', value: head.change([yaw + yawDeg, tilt, roll]) });
  }

  function recentre() {
    head.change([0, 0, 0]);
    send({ name: 'recentre' });
  }

  canvas.addEventListener('pointerdown', (event) => {
    canvas.setPointerCapture(event.pointerId);
    grabbedDeg = azimuthOf(canvas, event);
  });
  canvas.addEventListener('pointermove', (event) => {
    if (grabbedDeg === null) return;
    turnBy(azimuthOf(canvas, event) - grabbedDeg, 0);
    grabbedDeg = azimuthOf(canvas, event);
  });
  canvas.addEventListener('lostpointercapture', () => {
    grabbedDeg = null;
  });
  canvas.addEventListener('keydown', (event) => {
    const turn = KEY_TURNS[event.key];
    if (!turn) return;
    event.preventDefault();
    turnBy(KEY_STEP_DEG * turn[0], KEY_STEP_DEG * turn[1]);
  });
  onPress('#recentre', recentre);

  return {
    keys: { r: recentre },

    show({ sound, state }) {
      head.follow(state.head);
      const [yaw, pitch, roll] = state.facing.map((degrees) => Math.round(degrees) + 0);
      const words = `Yaw ${yaw}° · Pitch ${pitch}° · Roll ${roll}°`.replaceAll('-', '−');

      setAttribute(canvas, 'aria-valuenow', yaw);
      setAttribute(canvas, 'aria-valuetext', words);
      setText(find('#pose', HTMLElement), words);
      showIdle(find('#head-note', HTMLElement), sound.idle.yaw, 'Turning has no effect');
    },
  };
}
