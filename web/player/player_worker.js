// The player's worker. It holds the live session, and keeps the audio thread's queue filled.
//
// Making an engine for another sound holds this worker up, so the queue is first filled for as long as that is likely
// to take.
import { messageOf, serve, tell } from './calls.js';
import { createInstance } from './instance.js';
import { createLead } from './lead.js';

/** @import {Instance, PlacedFile, Setup} from './instance.js' */

const PERIOD_FRAMES = 1024; // as in live/browser/browser.h
const POLL_MS = 40;
const CHANGE_SAFETY = 1.5; // a factor on the longest time that an engine has taken

/** @type {Instance} */
let instance;
/** @type {ReturnType<typeof createLead>} */
let lead;
/** @type {MessagePort | undefined} */
let audioThread;
/** @type {Float32Array[]} */
const sparePeriods = [];

let periodMs = 0;
let queuedPeriods = 0;
let latestSpentAt = 0;
let dropOuts = 0;
let longestBuildMs = 0;
let isErrandOut = false;

function renderPeriod() {
  const period = sparePeriods.pop() ?? new Float32Array(2 * PERIOD_FRAMES);
  new Uint8Array(period.buffer).set(instance.bytesAt(instance.call('render'), period.byteLength));
  audioThread?.postMessage(period, [period.buffer]);
  queuedPeriods++;
}

function fillQueue() {
  while (queuedPeriods * periodMs < lead.wantedMs()) renderPeriod();
}

/**
 * No word from the audio thread arrives meanwhile, so what it plays is reckoned by the clock.
 * @param {number} stallMs
 */
function fillQueueForStall(stallMs) {
  const wantedMs = lead.wantedMs() + stallMs;
  const leftMs = () => queuedPeriods * periodMs - (Date.now() - latestSpentAt);

  // A machine that barely keeps up would never get there.
  const lastAt = Date.now() + 2 * wantedMs;
  while (leftMs() < wantedMs && queuedPeriods * periodMs < 4 * wantedMs && Date.now() < lastAt) renderPeriod();
}

/** @param {() => void} build */
function timeBuild(build) {
  const beganAt = performance.now();
  build();
  longestBuildMs = Math.max(longestBuildMs, performance.now() - beganAt);
}

function changeSound() {
  const { paused } = JSON.parse(instance.requireText('read', 'state'));
  if (audioThread && !paused) fillQueueForStall(CHANGE_SAFETY * longestBuildMs);
  timeBuild(() => instance.call('change_sound'));
}

function poll() {
  try {
    instance.require('poll', dropOuts);
  } catch (error) {
    tell('failure', messageOf(error));
    return;
  }

  if (!isErrandOut && instance.call('write_errand')) {
    isErrandOut = true;
    tell('errand', instance.parcel().slice());
  }
  if (instance.call('is_change_due')) changeSound();
  setTimeout(poll, POLL_MS);
}

serve({
  /** @param {{setup: Setup, path: string}} request */
  async open({ setup, path }) {
    instance = await createInstance(setup, true);
    const rateHz = instance.require('open', path);
    periodMs = (1000 * PERIOD_FRAMES) / rateHz;
    lead = createLead(periodMs);

    timeBuild(() => instance.require('play'));
    return rateHz;
  },

  /** @param {{port: MessagePort, latencyS: number}} output */
  connect({ port, latencyS }) {
    audioThread = port;
    lead.deviceMs = 1000 * latencyS;
    port.onmessage = ({ data }) => {
      sparePeriods.push(data.period);
      queuedPeriods--;
      dropOuts = data.dropOuts;
      latestSpentAt = data.spentAt;
      lead.learn(data);
      fillQueue();
    };

    fillQueue();
    poll();
  },

  /** @param {boolean} hasJobBeside */
  expectLoad(hasJobBeside) {
    lead.hasJobBeside = hasJobBeside;
  },

  read: (name) => instance.requireText('read', name),
  obey: (command) => instance.call('obey', JSON.stringify(command)),
  track: (quaternion) => (quaternion ? instance.call('track', ...quaternion) : instance.call('stop_tracking')),
  takeSurvey: (survey) => instance.writeSurvey(survey),

  /** @param {{setting: string, files: PlacedFile[], buildMs: number}} offered With no files, it is the default. */
  offer({ setting, files, buildMs }) {
    longestBuildMs = Math.max(longestBuildMs, buildMs);
    instance.addFiles(files);
    instance.require('offer', setting, files[0]?.path ?? '');
  },

  endErrand(parcel) {
    instance.parcel().set(parcel);
    instance.call('end_errand');
    isErrandOut = false;
  },

  readHeardSettings() {
    instance.call('write_heard_settings');
    return instance.parcel().slice();
  },
});
