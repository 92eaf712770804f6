// A worker for one long job, with an instance of its own, so that the player never waits for it.
import { serve, tell } from './calls.js';
import { createInstance } from './instance.js';
import { createSpool } from './spool.js';

/** @type {import('./instance.js').Instance} */
let instance;

serve({
  async begin(setup) {
    instance = await createInstance(setup);
  },
  open: (path) => instance.require('open', path),
  addFiles: (files) => instance.addFiles(files),
  check: (path) => JSON.parse(instance.requireText('check', path)),

  survey() {
    instance.require('survey');
    tell('survey', instance.readSurvey());
  },

  runErrand(parcel) {
    instance.parcel().set(parcel);
    instance.require('run_errand');
    return instance.parcel().slice();
  },

  /** @param {{heardSettings: Uint8Array, name: string}} request */
  async save({ heardSettings, name }) {
    const spool = await createSpool();
    instance.addOutputFolder('/files/0', spool.write);
    instance.parcel().set(heardSettings);

    const { text } = JSON.parse(instance.requireText('save', `/files/0/${name}`));
    return { text, blob: await spool.finish() };
  },

  // Gives the time that an engine takes to make, in milliseconds.
  trySound() {
    const beganAt = performance.now();
    instance.require('try_sound');
    return performance.now() - beganAt;
  },

  writeDemo() {
    instance.require('write_demo', '/tmp/demo.wav');
    return new Blob([instance.readFile('/tmp/demo.wav')]);
  },

  /** @param {Blob} blob */
  async unpackSofa(blob) {
    const { unpackSofa } = await import('./sofa.js');
    const h5wasm = await import(new URL('h5wasm/hdf5_hl.js', import.meta.url).href);
    return unpackSofa(h5wasm, new Uint8Array(await blob.arrayBuffer()));
  },
});
