// The room from behind and above, with every source lit by its level.
import { beginDrawing } from './canvas.js';
import { find, levelShare, shortName } from './dom.js';
import { hidesSilentTracks, isTrackHidden } from './preferences.js';

/** @typedef {{x: number, y: number, scale: number}} Spot */

const CAMERA = { back: 5.2, up: 4.6, aimZ: 0.3 };
const PIXELS_PER_LABEL = 11000; // of the picture, so that a small one has fewer
const LARGEST_UNCROWDED = 24;
const FARTHEST_HEAD = 1.2;

/**
 * @param {HTMLCanvasElement} canvas
 * @returns {(x: number, y: number, z: number) => Spot} from the cube to the canvas
 */
export function projector(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const reach = Math.hypot(CAMERA.back, CAMERA.up);
  const [cos, sin] = [CAMERA.back / reach, CAMERA.up / reach];
  const size = Math.min(width / 3, height / 2.55);
  return (x, y, z) => {
    const scale = reach / (reach + y * cos - (z - CAMERA.aimZ) * sin);
    const rise = y * sin + (z - CAMERA.aimZ) * cos;
    return { x: width / 2 + x * size * scale, y: height / 2 + 0.06 * size - rise * size * scale, scale };
  };
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Spot[]} spots
 */
function trace(pen, spots) {
  pen.beginPath();
  spots.forEach((spot) => pen.lineTo(spot.x, spot.y));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {ReturnType<projector>} at
 * @param {(name: string) => string} colour
 */
function drawWalls(pen, at, colour) {
  const corners = [[-1, -1], [-1, 1], [1, 1], [1, -1], [-1, -1]];
  pen.fillStyle = colour('panel');
  pen.strokeStyle = colour('rule');
  trace(pen, corners.map(([x, y]) => at(x, y, 0)));
  pen.fill();
  for (let step = -1; step <= 1; step += 0.25) {
    pen.globalAlpha = Number.isInteger(step) ? 1 : 0.45;
    for (const ends of [[at(step, -1, 0), at(step, 1, 0)], [at(-1, step, 0), at(1, step, 0)]]) {
      trace(pen, ends);
      pen.stroke();
    }
  }
  pen.globalAlpha = 1;
  for (const edge of [corners.map(([x, y]) => at(x, y, 1)), ...corners.map(([x, y]) => [at(x, y, 0), at(x, y, 1)])]) {
    trace(pen, edge);
    pen.stroke();
  }
  pen.fillStyle = colour('dim');
  pen.textAlign = 'center';
  pen.fillText('FRONT', at(0, 1, 0.5).x, at(0, 1, 0.5).y);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {ReturnType<projector>} at
 * @param {(name: string) => string} colour
 * @param {number[]} facing
 */
function drawHead(pen, at, colour, facing) {
  const [yaw, pitch] = facing.map((degrees) => (degrees * Math.PI) / 180);
  /** @type {(turn: number, radius: number, lift?: number) => Spot} */
  const towards = (turn, radius, lift = 0) => {
    const flat = radius * Math.cos(lift);
    return at(-Math.sin(yaw + turn) * flat, Math.cos(yaw + turn) * flat, radius * Math.sin(lift));
  };
  const centre = at(0, 0, 0);
  const radius = at(0.085, 0, 0).x - centre.x;
  pen.fillStyle = colour('ink');
  pen.globalAlpha = 0.08;
  trace(pen, [centre, ...[-0.4, -0.2, 0, 0.2, 0.4].map((turn) => towards(turn, 0.6, pitch))]);
  pen.fill();
  pen.globalAlpha = 1;
  trace(pen, [towards(0.9, 0.06), towards(0, 0.19, pitch), towards(-0.9, 0.06)]);
  pen.fill();
  for (const [spot, share] of /** @type {[Spot, number][]} */ ([
    [towards(Math.PI / 2, 0.092), 0.32], [towards(-Math.PI / 2, 0.092), 0.32], [centre, 1],
  ])) {
    pen.beginPath();
    pen.arc(spot.x, spot.y, radius * share, 0, 2 * Math.PI);
    pen.fill();
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {{spot: Spot, foot: Spot, level: number, tint: string, isBed: boolean, isSilent: boolean}} source
 */
function drawSource(pen, { spot, foot, level, tint, isBed, isSilent }) {
  const radius = (isSilent ? 2 : 4 + 7 * level) * spot.scale;
  pen.strokeStyle = pen.fillStyle = tint;
  pen.globalAlpha = isSilent ? 0 : 0.08 + 0.25 * level;
  trace(pen, [foot, spot]);
  pen.stroke();
  if (level > 0) {
    const glow = pen.createRadialGradient(spot.x, spot.y, 0, spot.x, spot.y, 3.5 * radius);
    glow.addColorStop(0, tint);
    glow.addColorStop(1, `${tint}00`);
    pen.fillStyle = glow;
    pen.globalAlpha = 0.6 * level;
    pen.fillRect(spot.x - 4 * radius, spot.y - 4 * radius, 8 * radius, 8 * radius);
  }
  pen.fillStyle = tint;
  pen.globalAlpha = 0.25 + 0.75 * Math.sqrt(level);
  pen.beginPath();
  if (isBed) pen.rect(spot.x - 0.8 * radius, spot.y - 0.8 * radius, 1.6 * radius, 1.6 * radius);
  else pen.arc(spot.x, spot.y, radius, 0, 2 * Math.PI);
  pen.fill();
}

/**
 * Earlier ones win, and none covers another.
 * @param {CanvasRenderingContext2D} pen
 * @param {{spot: Spot, level: number, name: string}[]} sources
 */
function drawLabels(pen, sources) {
  /** @type {{x: number, y: number, half: number}[]} */
  const taken = [];
  const mostLabels = (pen.canvas.clientWidth * pen.canvas.clientHeight) / PIXELS_PER_LABEL;
  for (const { spot, level, name } of sources) {
    const letters = [...shortName(name)];
    const text = letters.length > 24 ? `${letters.slice(0, 23).join('')}…` : letters.join('');
    const half = pen.measureText(text).width / 2 + 3;
    const x = Math.min(Math.max(spot.x, half), pen.canvas.clientWidth - half);
    const y = Math.max(spot.y - 16 * spot.scale, 11);
    if (taken.some((other) => Math.abs(other.y - y) < 13 && Math.abs(other.x - x) < other.half + half)) continue;
    pen.globalAlpha = level > 0 ? 1 : 0.65;
    pen.fillText(text, x, y);
    if (taken.push({ x, y, half }) >= mostLabels) break;
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import('./page.js').Readings} readings
 */
function drawRoom(canvas, { scene, state }) {
  const drawing = beginDrawing(canvas, [scene.tracks, state.tracks, state.facing, state.standing_m, hidesSilentTracks()]);
  if (!drawing) return;
  const { pen, colour } = drawing;
  const at = projector(canvas);
  const tints = { unset: colour('mid'), off: colour('off'), near: colour('near'), mid: colour('mid'), far: colour('far') };
  const hasSolo = state.tracks.some((track) => track.solo);

  const sources = state.tracks.flatMap((track, index) => {
    const { xyz } = track;
    const { name, type, binaural_mode: mode } = scene.tracks[index];
    if (!xyz || isTrackHidden(track)) return [];

    const isHeard = !track.mute && (track.solo || !hasSolo);
    return [{
      spot: at(xyz[0], xyz[1], xyz[2]),
      foot: at(xyz[0], xyz[1], 0),
      level: isHeard ? levelShare(track.level_db) : 0,
      tint: tints[mode],
      isBed: type === 'bed',
      isSilent: track.silent && scene.can_seek,
      name,
    }];
  });
  drawWalls(pen, at, colour);

  // A listener who has left the picture is drawn at its edge.
  const [right, front, up] = state.standing_m.map((metres) => Math.min(Math.max(metres, -FARTHEST_HEAD), FARTHEST_HEAD));
  drawHead(pen, (x, y, z) => at(x + right, y + front, z + up), colour, state.facing);
  [...sources].sort((a, b) => a.spot.scale - b.spot.scale).forEach((source) => drawSource(pen, source));

  // What sounds is named first, and an object before a speaker. In a crowd nothing else is named.
  const named = sources.filter((source) => source.level > 0 || (sources.length <= LARGEST_UNCROWDED && !source.isSilent));
  const rank = (/** @type {{level: number, isBed: boolean}} */ source) => (source.level > 0 ? 0 : 2) + Number(source.isBed);
  pen.fillStyle = colour('ink');
  drawLabels(pen, named.sort((a, b) => rank(a) - rank(b)));
}

/** @returns {import('./page.js').View} */
export function createRoom() {
  const canvas = find('#room', HTMLCanvasElement);
  return { show: (readings) => drawRoom(canvas, readings) };
}
