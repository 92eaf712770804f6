// A phone as the head tracker. The head turns as the phone has turned since it was switched on, however it is held.
//
// The browser gives three angles, about z, x and y in turn, from the phone's axes to east, north and up (W3C, "Device
// Orientation and Motion"). The desk wants the turn in the listener's axes: right, front and up.
import { onPress, setAttribute } from '../controls.js';
import { showFailure } from './messages.js';

/** @typedef {number[]} Quaternion w, x, y and z */

const X = 1;
const Y = 2;
const Z = 3;

// A phone at rest may say nothing, which the desk would take for a tracker that has failed.
const REPEAT_MS = 300;
const LONGEST_WAIT_MS = 2000;

/**
 * @param {number} axis
 * @param {number} degrees
 * @returns {Quaternion}
 */
function turnAbout(axis, degrees) {
  const turn = [Math.cos((degrees * Math.PI) / 360), 0, 0, 0];
  turn[axis] = Math.sin((degrees * Math.PI) / 360);
  return turn;
}

/** @param {Quaternion[]} turns */
const product = (...turns) => turns.reduce(([w, x, y, z], [a, b, c, d]) => [
  w * a - x * b - y * c - z * d,
  w * b + x * a + y * d - z * c,
  w * c - x * d + y * a + z * b,
  w * d + x * c - y * b + z * a,
]);

/** @param {Quaternion} turn */
const inverse = ([w, x, y, z]) => [w, -x, -y, -z];

/**
 * @param {Quaternion} first the phone's pose at the start
 * @returns {(pose: Quaternion) => Quaternion} the head's
 */
function followFrom(first) {
  // The screen's right is the listener's, whether the phone lies flat or stands up.
  const screenPose = product(first, turnAbout(Z, -(screen.orientation?.angle ?? 0)));
  const [, east, north] = product(screenPose, [0, 1, 0, 0], inverse(screenPose));
  const heading = turnAbout(Z, (Math.atan2(north, east) * 180) / Math.PI);

  return (pose) => product(inverse(heading), pose, inverse(first), heading);
}

// Safari asks the user first.
async function isAllowed() {
  const { requestPermission } = /** @type {{requestPermission?: () => Promise<string>}} */ (DeviceOrientationEvent);
  return !requestPermission || (await requestPermission.call(DeviceOrientationEvent).catch(() => '')) !== 'denied';
}

/** @param {(head: Quaternion | null) => void} track null ends the tracking */
export function createOrientation(track) {
  /** @type {AbortController | null} */
  let listening = null;

  function stop() {
    listening?.abort();
    listening = null;
    setAttribute(button, 'aria-pressed', false);
    track(null);
  }

  function start() {
    /** @type {((pose: Quaternion) => Quaternion) | undefined} */
    let headOf;
    /** @type {Quaternion | undefined} */
    let head;
    const beganAt = performance.now();
    listening = new AbortController();
    setAttribute(button, 'aria-pressed', true);

    window.addEventListener('deviceorientation', ({ alpha, beta, gamma }) => {
      if (alpha === null || beta === null || gamma === null) return;
      const pose = product(turnAbout(Z, alpha), turnAbout(X, beta), turnAbout(Y, gamma));
      headOf ??= followFrom(pose);
      head = headOf(pose);
      track(head);
    }, { signal: listening.signal });

    const timer = setInterval(() => {
      if (head) {
        track(head);
      } else if (performance.now() - beganAt > LONGEST_WAIT_MS) {
        stop();
        showFailure('This device does not tell its orientation. Drag in the room to turn the head.');
      }
    }, REPEAT_MS);
    listening.signal.addEventListener('abort', () => clearInterval(timer));
  }

  const button = onPress('#orientation', async () => {
    showFailure('');
    if (listening) stop();
    else if (!(await isAllowed())) showFailure('The browser does not allow this page the device’s orientation.');
    else if (!listening) start();
  });
  button.hidden = !('DeviceOrientationEvent' in window) || navigator.maxTouchPoints === 0;
}
