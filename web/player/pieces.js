// Reads a user's file piece by piece, in a worker. The library's reads must be answered at once, and each read of a
// Blob is a round trip to another process. So the pieces are large, and the latest few are kept.
/* global FileReaderSync */

const PIECE_BYTES = 1 << 22;
const PIECES_AHEAD = 2;
const KEPT_PIECES = 5;

const BALLAST_BYTES = 8 * PIECE_BYTES;

/**
 * Only the collector frees a piece, and in a worker that is never idle Chromium lets half a gigabyte of them pile up.
 * It goes by the bytes that were allocated, so the ballast makes it come sooner. That is never touched, and so takes
 * no real memory.
 * @param {Blob} slice
 */
function readAtOnce(slice) {
  void new ArrayBuffer(BALLAST_BYTES);
  return new Uint8Array(new FileReaderSync().readAsArrayBuffer(slice));
}

/**
 * @param {Blob} blob
 * @param {boolean} readsAhead whether to ask for pieces before they are needed. They arrive only while the worker is idle.
 * @returns {(into: Uint8Array, position: number) => number} gives the bytes that it has read
 */
export function createPieceReader(blob, readsAhead) {
  /** @type {Map<number, Uint8Array | null>} by number, oldest first; null while one is on its way */
  const pieces = new Map();

  /** @param {number} number */
  const sliceOf = (number) => blob.slice(number * PIECE_BYTES, (number + 1) * PIECE_BYTES);

  /**
   * @param {number} number
   * @param {Uint8Array | null} piece
   */
  function keep(number, piece) {
    pieces.set(number, piece);
    const [oldest] = pieces.keys();
    if (pieces.size > KEPT_PIECES) pieces.delete(oldest);
  }

  /** @param {number} number */
  function askFor(number) {
    if (pieces.has(number) || number * PIECE_BYTES >= blob.size) return;
    keep(number, null);

    // A failure shows itself when the piece is needed.
    sliceOf(number).arrayBuffer().then((bytes) => {
      if (pieces.has(number)) pieces.set(number, new Uint8Array(bytes));
    }, () => {});
  }

  /** @param {number} number */
  function pieceAt(number) {
    const piece = pieces.get(number) ?? readAtOnce(sliceOf(number));
    keep(number, piece);
    for (let ahead = 1; readsAhead && ahead <= PIECES_AHEAD; ahead++) askFor(number + ahead);
    return piece;
  }

  return (into, position) => {
    const wanted = Math.max(Math.min(into.length, blob.size - position), 0);

    for (let done = 0; done < wanted;) {
      const piece = pieceAt(Math.floor((position + done) / PIECE_BYTES));
      const start = (position + done) % PIECE_BYTES;
      const part = piece.subarray(start, start + wanted - done);
      if (part.length === 0) throw new Error('the file has become shorter');
      into.set(part, done);
      done += part.length;
    }
    return wanted;
  };
}
