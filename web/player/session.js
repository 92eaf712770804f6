// One master as it plays: the player's worker, the audio thread, and the workers that survey it and match its sounds.
import { Ended, messageOf, startWorker } from './calls.js';
import { asJob, isAnyJobRunning, jobs, runJob, startJobWorker } from './library.js';

/** @import {Setup} from './instance.js' */
/** @import {OwnFile} from './own_files.js' */
/** @typedef {Awaited<ReturnType<typeof openSession>>} Session */

const SURVEY_FAILED = 2; // as in live/analysis/survey.h
const OUTPUT_LATENCY_S = 0.02; // about a period; less would only wake the audio thread more often
const LONGEST_START_MS = 1000;

// For a call that needs no answer. If the player's worker has failed, its news says so.
const ignore = () => {};

/**
 * It runs at the master's rate. The browser then resamples two ears, and the player not a hundred tracks.
 * @param {number} rateHz
 */
async function openOutput(rateHz) {
  const context = new AudioContext({ sampleRate: rateHz, latencyHint: OUTPUT_LATENCY_S });
  try {
    await context.audioWorklet.addModule(new URL('queue.js', import.meta.url));
  } catch (error) {
    context.close();
    throw error;
  }

  const queue = new AudioWorkletNode(context, 'queue', { numberOfInputs: 0, outputChannelCount: [2] });
  queue.connect(context.destination);

  const { port1, port2 } = new MessageChannel();
  queue.port.postMessage(null, [port1]);
  return { context, port: port2 };
}

/**
 * It starts paused. A master that cannot be played is rejected with the library's message.
 * @param {Setup} setup with the master among its files
 * @param {string} path
 * @param {{warning: (message: string) => void, failure: (message: string) => void}} listeners
 */
export async function openSession(setup, path, listeners) {
  const files = [...setup.files];
  const closing = new AbortController();
  const player = startWorker(new URL('player_worker.js', import.meta.url), { ...listeners, errand: runErrand });

  let output;
  try {
    output = await openOutput(await player.call('open', { setup, path }));
  } catch (error) {
    player.end();
    throw error;
  }
  const { context, port } = output;

  const tellOfJobs = () => player.call('expectLoad', isAnyJobRunning()).catch(ignore);
  jobs.addEventListener('change', tellOfJobs, { signal: closing.signal });

  const matcher = startJobWorker();
  const matcherIsOpen = matcher.call('begin', setup).then(() => matcher.call('open', path));
  matcherIsOpen.catch(ignore);

  /** @param {Uint8Array} parcel If it comes back as it went, the page shows that the sound is not matched. */
  async function runErrand(parcel) {
    const outcome = await asJob(() => matcherIsOpen.then(() => matcher.call('runErrand', parcel))).catch(() => parcel);
    player.call('endErrand', outcome).catch(ignore);
  }

  /** @param {unknown} survey */
  const takeSurvey = (survey) => player.call('takeSurvey', survey).catch(ignore);
  runJob([['begin', setup], ['open', path], ['survey']], { survey: takeSurvey }, closing.signal).catch((error) => {
    if (error instanceof Ended) return;
    listeners.warning(`the waveform cannot be drawn: ${messageOf(error)}`);
    takeSurvey({ figures: new Uint8Array(), progress: [SURVEY_FAILED, 0, 0] });
  });

  await player.call('connect', { port, latencyS: context.baseLatency }, [port]);

  return {
    path,
    context,
    call: player.call,

    // A browser may hold sound back until the user has pressed something. It then stays paused, and shows Play.
    async startIfAllowed() {
      await Promise.race([context.resume().catch(ignore), new Promise((done) => setTimeout(done, LONGEST_START_MS))]);
      if (context.state === 'running') await player.call('obey', { name: 'pause', value: 0 });
    },

    /** @returns {Setup} for a job on this master, with every file that its sound may use */
    setupForJob: () => ({ ...setup, files, settings: setup.settings.layout ? { layout: setup.settings.layout } : {} }),

    /** @param {OwnFile} own is added to the choices, and chosen */
    async offer(own) {
      files.push(...own.files);
      matcherIsOpen.then(() => matcher.call('addFiles', own.files)).catch(ignore);
      await player.call('offer', own);
    },

    close() {
      closing.abort();
      matcher.end();
      player.end();
      context.close();
    },
  };
}
