/**
 * @typedef {object} Drawing
 * @property {CanvasRenderingContext2D} pen in the page's pixels
 * @property {number} width
 * @property {number} height
 * @property {(name: string) => string} colour one of the style sheet's
 */

/** @type {WeakMap<HTMLCanvasElement, string>} */
const drawn = new WeakMap();

/**
 * Clears a canvas, and fits it to its box and to the screen.
 * @param {HTMLCanvasElement} canvas
 * @param {unknown} subject all that decides the picture, as JSON can write it
 * @returns {Drawing | null} null if it is out of sight or shows that already, which spares a phone's battery
 */
export function beginDrawing(canvas, subject) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const { top, bottom } = canvas.getBoundingClientRect();
  const pen = canvas.getContext('2d');
  if (!pen || width === 0 || bottom < 0 || top > innerHeight) return null;

  const style = getComputedStyle(canvas);
  const colour = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`).trim();
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  const summary = JSON.stringify([subject, across, down, colour('ink')]);
  if (drawn.get(canvas) === summary) return null;
  drawn.set(canvas, summary);

  if (canvas.width !== across) canvas.width = across;
  if (canvas.height !== down) canvas.height = down;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.globalAlpha = 1;
  pen.font = '11px system-ui, sans-serif';
  return { pen, width, height, colour };
}
