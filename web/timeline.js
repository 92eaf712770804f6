// The waveform as a control: a click seeks, a drag makes a loop region, and that has edges to pull.
import { followed, setAttribute } from './controls.js';
import { find } from './dom.js';
import { formatTime } from './format.js';
import { loopRound } from './region.js';
import { drawWaveform } from './waveform.js';

const SEEK_S = 5;
const FINE_SEEK_S = 1;

// How far a click may slip, and how near an edge is near enough to take hold of it.
const REACH_PX = { mouse: 5, touch: 14 };

/**
 * @param {import('./backend.js').Send} send
 * @returns {import('./page.js').View}
 */
export function createTimeline(send) {
  const canvas = find('#waveform', HTMLCanvasElement);
  const position = followed(0);
  const region = followed(/** @type {number[] | null} */ (null));
  let [startS, endS] = [0, 0];

  /** @type {{firstX: number, anchorS: number, hasMoved: boolean} | null} the anchor is the edge that stays */
  let drag = null;

  const clamp = (/** @type {number} */ timeS) => Math.min(Math.max(timeS, startS), endS);
  const timeAt = (/** @type {number} */ x) => clamp(startS + ((endS - startS) * x) / canvas.clientWidth);
  const reachOf = (/** @type {PointerEvent} */ event) => REACH_PX[event.pointerType === 'mouse' ? 'mouse' : 'touch'];

  /** @param {number} timeS */
  function seek(timeS) {
    if (endS > startS) send({ name: 'seek', value: position.change(clamp(timeS)) });
  }

  /**
   * @param {PointerEvent} event
   * @returns {number | undefined} the time of the region's other edge, if the pointer is on one
   */
  function edgeOpposite(event) {
    if (!region.value) return undefined;
    const reachS = ((endS - startS) * reachOf(event)) / canvas.clientWidth;
    const [toStartS, toEndS] = region.value.map((edgeS) => Math.abs(edgeS - timeAt(event.offsetX)));

    if (Math.min(toStartS, toEndS) > reachS) return undefined;
    return region.value[toStartS < toEndS ? 1 : 0];
  }

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    drag = { firstX: event.offsetX, anchorS: edgeOpposite(event) ?? timeAt(event.offsetX), hasMoved: false };
  });
  canvas.addEventListener('pointermove', (event) => {
    if (!drag) {
      canvas.classList.toggle('on-edge', edgeOpposite(event) !== undefined);
      return;
    }

    drag.hasMoved ||= Math.abs(event.offsetX - drag.firstX) > reachOf(event);
    if (drag.hasMoved) region.change([drag.anchorS, timeAt(event.offsetX)].sort((a, b) => a - b));
  });
  canvas.addEventListener('pointerup', (event) => {
    const edges = region.change(region.value);
    if (drag && !drag.hasMoved) seek(timeAt(event.offsetX));
    else if (drag && edges && edges[0] < edges[1]) loopRound(send, edges[0], edges[1]);
  });
  canvas.addEventListener('lostpointercapture', () => {
    drag = null;
  });

  const stepOf = (/** @type {KeyboardEvent} */ event) => (event.shiftKey ? FINE_SEEK_S : SEEK_S);
  const rewind = () => seek(region.value?.[0] ?? startS);

  return {
    keys: {
      arrowleft: (event) => seek(position.value - stepOf(event)),
      arrowright: (event) => seek(position.value + stepOf(event)),
      home: rewind,
      0: rewind,
    },

    showScene(scene) {
      startS = scene.start_s;
      endS = scene.can_seek ? (scene.end_s ?? startS) : startS;
      setAttribute(canvas, 'aria-valuemin', startS);
      setAttribute(canvas, 'aria-valuemax', endS);
    },

    show({ state, waveform }) {
      const positionS = position.follow(state.position_s);
      if (!drag?.hasMoved) region.follow(state.region_s);

      // A screen reader says each change, so it gets whole seconds.
      setAttribute(canvas, 'aria-valuenow', Math.floor(positionS));
      setAttribute(canvas, 'aria-valuetext', formatTime(Math.floor(positionS), 0));

      const isLooping = state.loop || Boolean(drag?.hasMoved);
      drawWaveform(canvas, { waveform, startS, endS, positionS, region: region.value, isLooping });
    },
  };
}
