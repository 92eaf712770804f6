// Reads the player's state some thirty times a second, and hands it to the views.
import { createChoices } from './choices.js';
import { createCompare } from './compare.js';
import { beginReading } from './controls.js';
import { createHead } from './head.js';
import { createHeader, showOnline } from './header.js';
import { listenToKeys } from './keys.js';
import { createOutput } from './output.js';
import { createRegion } from './region.js';
import { createRenderOptions } from './render_options.js';
import { createRoom } from './room.js';
import { createTimeline } from './timeline.js';
import { createTracks } from './tracks.js';
import { createTransport } from './transport.js';

/** @import {Backend, Scene, Sound, State, Waveform} from './backend.js' */

/**
 * @typedef {object} Readings
 * @property {Scene} scene
 * @property {Sound} sound
 * @property {Waveform} waveform
 * @property {State} state
 *
 * @typedef {object} View One part of the page.
 * @property {(scene: Scene) => void} [showScene] when the scene has changed, before `show`
 * @property {(readings: Readings) => void} [show]
 * @property {Record<string, (event: KeyboardEvent) => void>} [keys] by their names, in lower case
 */

const FRAME_MS = 20;
const RETRY_MS = 1000;
const SOUND_MS = 100;
const WAVEFORM_MS = 250;

/**
 * Reads something again only when its version has changed, and not more often than is of use.
 * @template T
 * @param {() => Promise<T>} read
 * @param {number} shortestMs
 * @returns {(version: number) => Promise<T>}
 */
function versioned(read, shortestMs) {
  /** @type {{value: T, version: number, readAt: number} | undefined} */
  let latest;

  return async (version) => {
    if (!latest || (latest.version !== version && performance.now() - latest.readAt >= shortestMs)) {
      latest = { value: await read(), version, readAt: performance.now() };
    }
    return latest.value;
  };
}

/**
 * Each is for one run of the player, since the next counts its versions from the start.
 * @param {Backend} backend
 * @returns {() => Promise<Readings>}
 */
function createReader(backend) {
  const sceneOf = versioned(backend.readScene, 0);
  const soundOf = versioned(backend.readSound, SOUND_MS);
  const waveformOf = versioned(backend.readWaveform, WAVEFORM_MS);

  return async () => {
    const state = await backend.readState();
    const [scene, sound, waveform] = await Promise.all([
      sceneOf(state.version), soundOf(state.sound_version), waveformOf(state.waveform_version),
    ]);
    if (scene.tracks.length !== state.tracks.length) throw new Error('another player has taken its place');
    return { scene, sound, waveform, state };
  };
}

/** @param {Backend} backend */
export async function runPage(backend) {
  const views = [
    createHeader, createTransport, createTimeline, createRegion, createCompare, createChoices,
    createRenderOptions, createRoom, createHead, createOutput, createTracks,
  ].map((create) => create(backend.send));
  listenToKeys(Object.assign({}, ...views.map((view) => view.keys)));

  let read = createReader(backend);
  /** @type {Scene | undefined} */
  let shownScene;

  for (;;) {
    beginReading();
    const readings = await read().catch(() => null);
    showOnline(readings !== null);

    if (readings) {
      if (readings.scene !== shownScene) views.forEach((view) => view.showScene?.(readings.scene));
      shownScene = readings.scene;
      views.forEach((view) => view.show?.(readings));
    } else {
      read = createReader(backend);
    }

    await new Promise((done) => setTimeout(() => requestAnimationFrame(done), readings ? FRAME_MS : RETRY_MS));
  }
}
