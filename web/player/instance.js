// One instance of the WebAssembly program, in a worker. live/browser/browser.h describes its functions.
import { tell, withoutFolders } from './calls.js';
import { createPieceReader } from './pieces.js';

/**
 * @typedef {{path: string, blob: Blob}} PlacedFile
 *
 * @typedef {object} Setup All that an instance starts from.
 * @property {WebAssembly.Module} program
 * @property {PlacedFile[]} files
 * @property {Record<string, string>} settings
 *
 * @typedef {Awaited<ReturnType<typeof createInstance>>} Instance
 */

// Emscripten's numbers for these errors.
const EIO = 29;
const ENOSPC = 51;

const NEWS_MS = 200;

/**
 * @template {unknown[]} Values
 * @param {(...values: Values) => void} action
 * @returns {(...values: Values) => void} the same, but it does nothing if it has just been done
 */
function seldom(action) {
  let doneAt = -Infinity;

  return (...values) => {
    if (performance.now() - doneAt < NEWS_MS) return;
    doneAt = performance.now();
    action(...values);
  };
}

/**
 * @param {WebAssembly.Module} program
 * @param {object} host the bodies of the functions in live/browser/host.js
 * @returns {Promise<any>} Emscripten's module
 */
async function instantiate(program, host) {
  const { default: createModule } = await import(new URL('pinna.js', import.meta.url).href);

  return new Promise((resolve, reject) => {
    /** @type {(imports: WebAssembly.Imports, accept: (instance: WebAssembly.Instance) => void) => object} */
    const instantiateWasm = (imports, accept) => {
      WebAssembly.instantiate(program, imports).then(accept).catch(reject);
      return {};
    };
    createModule({ host, instantiateWasm }).then(resolve, reject);
  });
}

/**
 * @param {Setup} setup
 * @param {boolean} [readsAhead] as in pieces.js
 */
export async function createInstance({ program, files, settings }, readsAhead = false) {
  const module = await instantiate(program, {
    warn: (/** @type {string} */ message) => tell('warning', withoutFolders(message)),
    progress: seldom((/** @type {number} */ doneS, /** @type {number} */ totalS) => tell('progress', doneS / totalS)),
    surveyed: seldom(() => tell('survey', instance.readSurvey())),
  });
  const { FS } = module;

  /**
   * @param {'number' | 'string'} result
   * @param {string} name without "browser_"
   * @param {(string | number)[]} values
   */
  const invoke = (result, name, values) => module.ccall(`browser_${name}`, result, values.map((value) => typeof value), values);

  /**
   * @param {'number' | 'string'} result
   * @param {string} name
   * @param {(string | number)[]} values
   */
  function invokeOrThrow(result, name, values) {
    const value = invoke(result, name, values);
    if (!value) throw new Error(invoke('string', 'error', []));
    return value;
  }

  /**
   * What the file system's read and write have in common.
   * @param {(bytes: Uint8Array, position: number, node: any) => number} move
   * @param {number} errno for a failure
   * @returns {(stream: any, heap: Int8Array, start: number, length: number, position: number) => number}
   */
  const fileOperation = (move, errno) => (stream, heap, start, length, position) => {
    try {
      return move(new Uint8Array(heap.buffer, heap.byteOffset + start, length), position, stream.node);
    } catch {
      throw new FS.ErrnoError(errno);
    }
  };

  const instance = {
    /** @type {(name: string, ...values: (string | number)[]) => number} */
    call: (name, ...values) => invoke('number', name, values),

    /** @type {(name: string, ...values: (string | number)[]) => number} It throws the library's message. */
    require: (name, ...values) => invokeOrThrow('number', name, values),

    /** @type {(name: string, ...values: (string | number)[]) => string} Likewise. */
    requireText: (name, ...values) => invokeOrThrow('string', name, values),

    /** @type {(address: number, count: number) => Uint8Array} A view, which lasts until the next call. */
    bytesAt: (address, count) => module.HEAPU8.subarray(address, address + count),

    /** @returns {Uint8Array} likewise */
    parcel: () => instance.bytesAt(instance.call('parcel_at'), instance.call('parcel_bytes')),

    /** @returns {{figures: Uint8Array, progress: number[]}} */
    readSurvey() {
      const { address, bytes, progress } = JSON.parse(instance.requireText('describe_survey'));
      return { figures: instance.bytesAt(address, bytes).slice(), progress };
    },

    /** @param {{figures: Uint8Array, progress: number[]}} survey */
    writeSurvey({ figures, progress }) {
      const { address, bytes } = JSON.parse(instance.requireText('describe_survey'));
      instance.bytesAt(address, bytes).set(figures);
      instance.call('set_survey', ...progress);
    },

    /** @param {PlacedFile[]} placed They stay where they are, and are read as the library asks. */
    addFiles(placed) {
      for (const { path, blob } of placed) {
        if (FS.analyzePath(path).exists) continue;

        FS.mkdirTree(path.slice(0, path.lastIndexOf('/')));
        const node = FS.create(path);
        node.usedBytes = blob.size;
        node.stream_ops = { llseek: node.stream_ops.llseek, read: fileOperation(createPieceReader(blob, readsAhead), EIO) };
      }
    },

    /**
     * Makes a folder in which whatever is written goes to `write`, and not into memory.
     * @param {string} path
     * @param {(bytes: Uint8Array, position: number) => void} write
     */
    addOutputFolder(path, write) {
      const writeToNode = fileOperation((bytes, position, node) => {
        write(bytes, position);
        node.usedBytes = Math.max(node.usedBytes, position + bytes.length);
        return bytes.length;
      }, ENOSPC);

      const folder = FS.mkdir(path);
      const usual = folder.node_ops;
      const mknod = (/** @type {unknown[]} */ ...values) => {
        const node = usual.mknod(...values);
        node.stream_ops = { llseek: node.stream_ops.llseek, write: writeToNode };
        return node;
      };
      folder.node_ops = { ...usual, mknod };
    },

    /** @type {(path: string) => Uint8Array<ArrayBuffer>} */
    readFile: (path) => FS.readFile(path),
  };

  instance.require('begin');
  instance.addFiles(files);
  for (const [name, value] of Object.entries(settings)) instance.require('set', name, value);
  return instance;
}
