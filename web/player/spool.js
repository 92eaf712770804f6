// Holds a render until it is whole, and can be handed to the browser as a download. It goes into the site's own
// storage on disk. A private window may have none, and then it goes into Blobs, which the browser
// keeps where it sees fit.

/**
 * @typedef {object} Spool
 * @property {(bytes: Uint8Array, position: number) => void} write
 * @property {() => Promise<Blob>} finish
 */

const FOLDER = 'pinna-renders';

// Nothing tells when a download has ended, so a render is kept for this long after its last write.
const KEPT_MS = 10 * 60 * 1000;

const PART_BYTES = 1 << 22;

async function openFolder() {
  const root = await navigator.storage.getDirectory();
  return root.getDirectoryHandle(FOLDER, { create: true });
}

/** Frees the room that earlier renders take. One that is being written is locked, and stays. */
export async function sweepSpools() {
  const folder = await openFolder().catch(() => null);
  if (!folder) return;

  for await (const name of folder.keys()) {
    try {
      const file = await (await folder.getFileHandle(name)).getFile();
      if (Date.now() - file.lastModified > KEPT_MS) await folder.removeEntry(name);
    } catch {
      // See above.
    }
  }
}

/** @returns {Promise<Spool>} */
async function createSpoolOnDisk() {
  const folder = await openFolder();
  const handle = await folder.getFileHandle(crypto.randomUUID(), { create: true });
  const access = await handle.createSyncAccessHandle();

  return {
    write(bytes, position) {
      if (access.write(bytes, { at: position }) !== bytes.length) throw new Error('the storage is full');
    },
    finish() {
      access.close();
      return handle.getFile();
    },
  };
}

/**
 * A Blob cannot be changed. A WAV file is written in order but for its header, so only the first part stays open.
 * @returns {Spool}
 */
export function createSpoolOfBlobs() {
  const first = new Uint8Array(PART_BYTES);
  const latest = new Uint8Array(PART_BYTES);
  /** @type {Blob[]} those between the two */
  const closed = [];
  let size = 0;

  return {
    write(bytes, position) {
      for (let done = 0; done < bytes.length;) {
        const number = Math.floor((position + done) / PART_BYTES);
        if (number === closed.length + 2) closed.push(new Blob([latest]));
        if (number !== 0 && number !== closed.length + 1) throw new Error('the file is not written in order');

        const start = (position + done) % PART_BYTES;
        const part = bytes.subarray(done, done + PART_BYTES - start);
        (number === 0 ? first : latest).set(part, start);
        done += part.length;
      }
      size = Math.max(size, position + bytes.length);
    },
    finish: async () => new Blob([first, ...closed, latest]).slice(0, size),
  };
}

/** For a worker. */
export async function createSpool() {
  await sweepSpools();
  return createSpoolOnDisk().catch(createSpoolOfBlobs);
}
