// A direction is given on two dials: one seen from above, for the way, and one from the side, for
// the height. One disc for both would be quicker, but could not tell above from below, and would
// crowd the level directions, which are the most common, onto its rim.
import { find, setText } from '../dom.js';
import { clamp, followPointer, makePlayButtons } from './controls.js';
import { draftOf } from './memory.js';

const AZIMUTH = 0;
const ELEVATION = 1;
const PAUSE_MS = 400; // before a trial plays by itself

/** @type {Record<string, number>} the azimuths of a keypad's digits, seen from above */
const KEYPAD_DEG = { 8: 0, 7: 45, 4: 90, 1: 135, 2: 180, 3: -135, 6: -90, 9: -45 };

/**
 * @param {number} angleDeg
 * @returns {number} above -180, and up to 180
 */
const wrap = (angleDeg) => 180 - ((540 - angleDeg) % 360);

/** @param {number} azimuthDeg */
function describeWay(azimuthDeg) {
  const side = azimuthDeg > 0 ? 'left' : 'right';
  const size = Math.abs(azimuthDeg);
  if (size === 0) return 'straight ahead';
  if (size === 180) return 'straight behind';
  if (size === 90) return `straight to the ${side}`;
  return size < 90 ? `in front, ${size}° ${side}` : `behind, ${180 - size}° ${side}`;
}

/** @param {number} elevationDeg */
function describeHeight(elevationDeg) {
  if (elevationDeg === 0) return 'level with your ears';
  return `${Math.abs(elevationDeg)}° ${elevationDeg > 0 ? 'up' : 'down'}`;
}

/**
 * Its angles are anticlockwise from the right, as they are drawn.
 * @param {SVGSVGElement} dial
 * @param {number} reachDeg how far its ticks go, each way
 * @param {(angleDeg: number) => void} onMove
 * @returns {(angleDeg: number | null, value: number | null, words: string) => void}
 */
function makeDial(dial, reachDeg, onMove) {
  const needle = find('.needle', SVGGElement, dial);

  for (let angleDeg = -reachDeg; angleDeg <= reachDeg; angleDeg += 15) {
    const tick = document.createElementNS('http://www.w3.org/2000/svg', 'line');
    const length = angleDeg % 45 === 0 ? 14 : 7;
    tick.setAttribute('x1', String(angleDeg % 90 === 0 ? 0 : 100 - length));
    tick.setAttribute('x2', '100');
    tick.setAttribute('transform', `rotate(${angleDeg})`);
    find('.ticks', SVGGElement, dial).append(tick);
  }

  followPointer(dial, (event) => {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(dial.getScreenCTM()?.inverse());
    onMove(Math.round((Math.atan2(-point.y, point.x) * 180) / Math.PI));
  });

  return (angleDeg, value, words) => {
    dial.classList.toggle('unset', angleDeg === null);
    dial.setAttribute('aria-valuenow', String(value ?? 0));
    dial.setAttribute('aria-valuetext', words || 'not set');
    needle.setAttribute('transform', `rotate(${-(angleDeg ?? 0)})`);
  };
}

/**
 * @param {boolean} isWanted
 * @param {import('./api.js').Send} send
 * @returns {(state: import('./api.js').State) => void} plays the trial once it is ready
 */
function playByItself(isWanted, send) {
  const dueMs = performance.now() + PAUSE_MS;
  let isDue = isWanted;

  return (state) => {
    if (state.playing !== null || state.heard[0]) isDue = false;
    if (!isDue || !state.can_play || performance.now() < dueMs) return;
    isDue = false;
    send('play', [0]);
  };
}

/** @type {import('./trial.js').TaskMaker} */
export function localisationTask(root, first, send, refresh, followsAnswer) {
  const draft = draftOf(first, [null, null]);
  const player = makePlayButtons(find('.plays', HTMLElement, root), first, send);
  const playWhenDue = playByItself(followsAnswer, send);
  const reading = find('.reading', HTMLElement, root);
  const profile = find('.profile', SVGGElement, root);

  const showWay = makeDial(find('.azimuth', SVGSVGElement, root), 180, (angleDeg) => {
    draft.set(AZIMUTH, wrap(angleDeg - 90));
    refresh();
  });
  const showHeight = makeDial(find('.elevation', SVGSVGElement, root), 90, (angleDeg) => {
    draft.set(ELEVATION, clamp(angleDeg, -90, 90));
    refresh();
  });

  /**
   * @param {string} key
   * @param {number} stepDeg
   * @returns {number[] | null} the direction after that key, if it is one that points
   */
  function directionAfter(key, stepDeg) {
    const azimuth = draft.values[AZIMUTH] ?? 0;
    const elevation = draft.values[ELEVATION] ?? 0;
    if (Object.hasOwn(KEYPAD_DEG, key)) return [KEYPAD_DEG[key], elevation];

    // Left and right stay in the half that the needle is in, so that it moves as the arrow points.
    const isBehind = Math.abs(azimuth) > 90;
    const sidewaysDeg = isBehind ? wrap(180 - azimuth) : azimuth;
    /** @param {number} leftDeg */
    const movedLeft = (leftDeg) => {
      const movedDeg = clamp(sidewaysDeg + leftDeg, -90, 90);
      return isBehind ? 180 - movedDeg : movedDeg;
    };

    switch (key) {
      case '5': return [azimuth, 90];
      case 'f': return [180 - azimuth, elevation];
      case 'arrowup': return [azimuth, elevation + stepDeg];
      case 'arrowdown': return [azimuth, elevation - stepDeg];
      case 'arrowleft': return [movedLeft(stepDeg), elevation];
      case 'arrowright': return [movedLeft(-stepDeg), elevation];
      default: return null;
    }
  }

  return {
    question: 'Where did the sound come from?',
    advice: 'Face the front while it plays. Then point on both dials.',
    values: draft.values,
    missing: () => (draft.values[AZIMUTH] === null ? 'Show which way.' : 'Show how high.'),
    update(state) {
      const [azimuth, elevation] = draft.values;
      const way = azimuth === null ? '' : describeWay(azimuth);
      const height = elevation === null ? '' : describeHeight(elevation);
      showWay(azimuth === null ? null : azimuth + 90, azimuth, way);
      showHeight(elevation, elevation, height);
      setText(reading, [way, height].filter(Boolean).join('; '));

      // The arc stays where it is, so for a sound behind, the head turns its back on it.
      profile.setAttribute('transform', Math.abs(azimuth ?? 0) > 90 ? 'scale(-1 1)' : '');
      player.update(state);
      playWhenDue(state);
    },
    takeKey(key, isFast) {
      const direction = directionAfter(key, isFast ? 15 : 5);
      if (!direction) return player.takeKey(key, isFast);

      draft.set(AZIMUTH, wrap(direction[AZIMUTH]));
      draft.set(ELEVATION, clamp(direction[ELEVATION], -90, 90));
      return true;
    },
  };
}
