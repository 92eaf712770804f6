// What the player needs of a browser. This file uses only what old ones have too, so that it can tell them.

// The smallest module that uses SIMD: one function, which returns a vector.
const SIMD_MODULE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

// A browser that has them asks for a worker's type.
function hasModuleWorkers() {
  let isAsked = false;
  try {
    const options = {
      /** @returns {WorkerType} */
      get type() {
        isAsked = true;
        throw new Error('no worker is wanted');
      },
    };
    new Worker('', options).terminate();
  } catch (error) {
    void error;
  }
  return isAsked;
}

/** @returns {string} why the player cannot run here, or nothing if it can */
export function whatIsLacking() {
  if (!window.isSecureContext) return 'A browser gives its audio thread only to a secure page. Open this one by https://, or on localhost.';

  const lacking = [];
  if (typeof WebAssembly === 'undefined') lacking.push('WebAssembly');
  else if (!WebAssembly.validate(new Uint8Array(SIMD_MODULE))) lacking.push('WebAssembly SIMD');
  if (typeof AudioWorkletNode === 'undefined') lacking.push('AudioWorklet');
  if (typeof DecompressionStream === 'undefined') lacking.push('DecompressionStream');
  if (!hasModuleWorkers()) lacking.push('module workers');

  if (lacking.length === 0) return '';
  return `This browser lacks ${lacking.join(' and ')}, which the player needs. Try a current Chrome, Edge, Firefox or Safari.`;
}
