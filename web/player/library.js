// The page's side of the WebAssembly program: it is loaded once, and each job gets a worker with an instance of it.
import { startWorker } from './calls.js';

/** @import {Handlers} from './calls.js' */
/** @import {PlacedFile, Setup} from './instance.js' */

// Folder 0 is for a render.
let folderCount = 0;

/**
 * Gives files a folder to themselves, so that they find each other and hide no others of the same name.
 * @param {File[]} files
 * @returns {PlacedFile[]}
 */
export function place(files) {
  folderCount++;
  return files.map((file) => ({ path: `/files/${folderCount}/${file.name}`, blob: file }));
}

/** @param {string} name */
async function fetchPart(name) {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`the host does not give ${name} (status ${response.status})`);
  return response;
}

// A plain host may send a file as it is, and under any type. So the large ones are compressed beforehand.
/** @param {string} name */
async function fetchCompressed(name) {
  const response = await fetchPart(name);
  return new Response(response.body?.pipeThrough(new DecompressionStream('gzip'))).blob();
}

/** @returns {Promise<Setup>} with the default HRTF, and nothing of the user's */
export async function loadLibrary() {
  const [program, hrtf, { hrtfPath }] = await Promise.all([
    fetchCompressed('program.bin').then(async (blob) => WebAssembly.compile(await blob.arrayBuffer())),
    fetchCompressed('hrtf.bin'),
    fetchPart('build.json').then((response) => response.json()),
  ]);

  // The library looks at the file itself only to see that it is there, and is of no other kind.
  return { program, files: [{ path: hrtfPath, blob: hrtf }, { path: `${hrtfPath}.unpacked`, blob: hrtf }], settings: {} };
}

let jobCount = 0;

/** It sends "change" whenever a job begins or ends. */
export const jobs = new EventTarget();
export const isAnyJobRunning = () => jobCount > 0;

/**
 * Counts the work as a job, for as long as it takes.
 * @template T
 * @param {() => Promise<T>} work
 */
export async function asJob(work) {
  jobCount++;
  jobs.dispatchEvent(new Event('change'));

  try {
    return await work();
  } finally {
    jobCount--;
    jobs.dispatchEvent(new Event('change'));
  }
}

/** @param {Handlers} [listeners] */
export const startJobWorker = (listeners) => startWorker(new URL('job_worker.js', import.meta.url), listeners);

/**
 * Makes these calls in turn, in a worker that ends with them. Gives the last one's result.
 * @param {[name: string, value?: unknown][]} calls
 * @param {Handlers} [listeners]
 * @param {AbortSignal} [signal] ends the worker early
 */
export async function runJob(calls, listeners, signal) {
  const worker = startJobWorker(listeners);
  signal?.addEventListener('abort', worker.end);
  if (signal?.aborted) worker.end();

  try {
    return await asJob(async () => {
      let result;
      for (const [name, value] of calls) result = await worker.call(name, value);
      return result;
    });
  } finally {
    signal?.removeEventListener('abort', worker.end);
    worker.end();
  }
}
