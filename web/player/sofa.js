// Takes a SOFA file out of HDF5, with h5wasm, into the plain form that live/browser/netcdf.c describes. It knows
// nothing of SOFA itself: the library reads and judges what is in it. The build uses it too, for the default HRTF.

const MOST_VALUES = 2 ** 27; // the library's own limit, which it reports
const NO_VALUES = -1;
const HDF5_INTEGER = 0;
const HDF5_FLOAT = 1;

// netCDF keeps each dimension as a dataset, and marks it so.
const ONLY_A_DIMENSION = 'This is a netCDF dimension but not a netCDF variable';

/**
 * @param {any} owner a file or a dataset
 * @returns {Record<string, string>} those of its attributes that are text
 */
function textsOf(owner) {
  /** @type {Record<string, string>} */
  const texts = {};

  for (const [name, attribute] of Object.entries(owner.attrs)) {
    try {
      const values = [attribute.value].flat();
      if (values.length === 1 && typeof values[0] === 'string') texts[name] = values[0].split('\0')[0];
    } catch {
      // It is of a type that h5wasm cannot read, and so is no text.
    }
  }
  return texts;
}

/**
 * @param {any} dataset
 * @returns {Float32Array<ArrayBuffer> | null} null unless it holds numbers that can be read
 */
function valuesOf(dataset) {
  const { type, total_size: count } = dataset.metadata;
  if ((type !== HDF5_INTEGER && type !== HDF5_FLOAT) || count > MOST_VALUES) return null;

  try {
    const { value } = dataset;
    if (!ArrayBuffer.isView(value)) return Float32Array.of(Number(value));

    const isBig = value instanceof BigInt64Array || value instanceof BigUint64Array;
    const numbers = /** @type {any} */ (value);
    return isBig ? Float32Array.from(numbers, Number) : new Float32Array(numbers);
  } catch {
    return null;
  }
}

/** @param {any} file */
function unpackFile(file) {
  /** @type {{name: string, size: number}[]} Each variable has its own. */
  const dimensions = [];
  const variables = [];
  const parts = [];
  let valueCount = 0;

  for (const name of file.keys()) {
    const dataset = file.get(name);
    if (dataset?.type !== 'Dataset') continue;

    const attributes = textsOf(dataset);
    if (attributes.NAME?.startsWith(ONLY_A_DIMENSION)) continue;

    const numbers = [];
    for (const [axis, size] of (dataset.shape ?? []).entries()) {
      const [scale = name] = dataset.get_attached_scales(axis);
      numbers.push(dimensions.length);
      dimensions.push({ name: scale.replace(/^.*\//, ''), size });
    }

    const values = valuesOf(dataset);
    variables.push({ name, dimensions: numbers, attributes, first: values ? valueCount : NO_VALUES });
    if (values) parts.push(values);
    valueCount += values?.length ?? 0;
  }

  return new Blob([`${JSON.stringify({ attributes: textsOf(file), dimensions, variables })}\n`, ...parts]);
}

/**
 * @param {any} h5wasm its module
 * @param {Uint8Array} bytes
 * @returns {Promise<Blob | null>} null if HDF5 cannot open it. The library then says what is wrong.
 */
export async function unpackSofa(h5wasm, bytes) {
  const hdf5 = await h5wasm.ready;
  hdf5.activate_throwing_error_handler();
  hdf5.FS.writeFile('/unpacking.sofa', bytes, { canOwn: true });

  try {
    return unpackFile(new h5wasm.File('/unpacking.sofa', 'r'));
  } catch {
    return null;
  }
}
