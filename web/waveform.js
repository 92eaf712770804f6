// Draws the waveform, with its ruler, the loop region and the position.
import { beginDrawing } from './canvas.js';
import { formatTime } from './format.js';

/** @import {Drawing} from './canvas.js' */

/**
 * @typedef {object} Picture
 * @property {import('./backend.js').Waveform} waveform
 * @property {number} startS
 * @property {number} endS
 * @property {number} positionS
 * @property {number[] | null} region
 * @property {boolean} isLooping
 */

const RULER_PX = 16;
const NARROWEST_TICK_PX = 70;
const TICKS_S = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400];
const FULL_HEIGHT = 1000;

// A power below 1 keeps quiet passages in sight, and leaves loud ones their shape.
const HEIGHT_EXPONENT = 0.6;

/**
 * Fills the columns from `first` up to `end`. Where several share a pixel, the highest shows.
 * @param {Drawing} drawing
 * @param {number[]} heights
 * @param {number} first
 * @param {number} end
 */
function fillColumns({ pen, width, height }, heights, first, end) {
  const middle = (RULER_PX + height) / 2;
  const reach = (height - RULER_PX) / 2 - 2;
  const step = Math.max(Math.floor(heights.length / width), 1);

  /** @type {number[][]} */
  const outline = [];
  for (let column = first; column < end; column += step) {
    const last = Math.min(column + step, end);
    const half = reach * (Math.max(...heights.slice(column, last)) / FULL_HEIGHT) ** HEIGHT_EXPONENT;
    outline.push([(column * width) / heights.length, half], [(last * width) / heights.length, half]);
  }

  pen.beginPath();
  outline.forEach(([x, half]) => pen.lineTo(x, middle - half));
  outline.reverse().forEach(([x, half]) => pen.lineTo(x, middle + half));
  pen.fill();
}

/**
 * @param {Drawing} drawing
 * @param {Picture} picture
 */
function drawRuler({ pen, width, height, colour }, { startS, endS }) {
  const pixelsPerS = width / (endS - startS);
  const tickS = TICKS_S.find((step) => step * pixelsPerS >= NARROWEST_TICK_PX) ?? endS;

  pen.textAlign = 'left';
  for (let tick = Math.ceil(startS / tickS); tick * tickS < endS; tick++) {
    const x = Math.round((tick * tickS - startS) * pixelsPerS);
    const label = formatTime(tick * tickS, tickS < 1 ? 1 : 0);
    pen.fillStyle = colour('rule');
    pen.fillRect(x, 0, 1, height);
    pen.fillStyle = colour('dim');
    if (x + pen.measureText(label).width + 6 < width) pen.fillText(label, x + 4, 12);
  }

  pen.fillStyle = colour('rule');
  pen.fillRect(0, (RULER_PX + height) / 2 - 0.5, width, 1);
}

/**
 * @param {Drawing} drawing
 * @param {import('./backend.js').Waveform} waveform
 */
function drawColumns(drawing, { all, heard, exact }) {
  const { pen, colour } = drawing;

  // What mute and solo take away stays as a shadow, and what has only been sketched is pale.
  pen.fillStyle = colour('shadow');
  fillColumns(drawing, all, 0, all.length);
  pen.fillStyle = colour('wave');
  fillColumns(drawing, heard, 0, exact);
  pen.globalAlpha = 0.35;
  fillColumns(drawing, heard, exact, heard.length);
  pen.globalAlpha = 1;
}

/**
 * @param {Drawing} drawing
 * @param {import('./backend.js').Waveform} waveform
 */
function drawProgress({ pen, width, height, colour }, { stage, exact, all }) {
  if (stage !== 'reading' && stage !== 'failed') return;

  const words = stage === 'reading' ? `Reading… ${Math.floor((100 * exact) / all.length)}%` : 'No more could be read ahead';
  const wordsWidth = pen.measureText(words).width + 12;
  pen.fillStyle = colour('back');
  pen.fillRect(width - wordsWidth, height - 17, wordsWidth, 17);
  pen.fillStyle = colour('dim');
  pen.fillText(words, width - wordsWidth + 6, height - 5);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Picture} picture
 */
export function drawWaveform(canvas, picture) {
  const { waveform, startS, endS, region } = picture;
  if (endS <= startS) return;

  // The position counts only as far as it moves by a pixel.
  const positionPx = Math.round((canvas.width * picture.positionS) / (endS - startS));
  const drawing = beginDrawing(canvas, { ...picture, positionS: positionPx });
  if (!drawing) return;
  const { pen, width, height, colour } = drawing;
  const xOf = (/** @type {number} */ timeS) => Math.min(Math.max((width * (timeS - startS)) / (endS - startS), 1), width - 1);

  drawRuler(drawing, picture);
  drawColumns(drawing, waveform);
  drawProgress(drawing, waveform);

  if (region) {
    const [left, right] = region.map(xOf);
    pen.fillStyle = colour(picture.isLooping ? 'near' : 'dim');
    pen.globalAlpha = 0.16;
    pen.fillRect(left, 0, right - left, height);
    pen.globalAlpha = 1;
    for (const x of [left, right]) {
      pen.fillRect(x - 1, 0, 2, height);
      pen.fillRect(x - 3, (RULER_PX + height) / 2 - 8, 6, 16);
    }
  }

  pen.fillStyle = colour('ink');
  pen.fillRect(xOf(picture.positionS) - 1, 0, 2, height);
}
