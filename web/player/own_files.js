// The user's SOFA file and headphone EQ. Each is tried before it is used, and remembered once it has worked.
import { onPress } from '../controls.js';
import { find, setText } from '../dom.js';
import { place, runJob } from './library.js';
import { addWarning, attempt, showFailure } from './messages.js';
import { forget, recall, remember } from './remembered.js';

/** @import {PlacedFile, Setup} from './instance.js' */
/** @import {Session} from './session.js' */

/**
 * @typedef {object} OwnFile
 * @property {string} setting
 * @property {PlacedFile[]} files itself, and then its unpacked form if it has one
 * @property {number} buildMs how long an engine with it takes to make
 */

const SETTINGS = ['hrtf', 'headphone-eq'];

/**
 * Whatever its name, only a file that starts as HDF5 does is worth loading h5wasm for.
 * @param {File} file
 */
const mayBeHdf5 = async (file) => /\.sofa$/i.test(file.name) || (await file.slice(1, 4).text()) === 'HDF';

/**
 * @param {Setup} library
 * @param {string} setting
 * @param {File} file
 * @returns {Promise<OwnFile>}
 */
async function prepare(library, setting, file) {
  const files = place([file]);
  const [{ path }] = files;
  if (await mayBeHdf5(file)) {
    const unpacked = await runJob([['unpackSofa', file]]);
    if (unpacked) files.push({ path: `${path}.unpacked`, blob: unpacked });
  }

  const setup = { ...library, files: [...library.files, ...files], settings: { [setting]: path } };
  const buildMs = await runJob([['begin', setup], ['trySound']], { warning: addWarning });
  return { setting, files, buildMs };
}

/**
 * @param {Promise<Setup>} library
 * @param {() => Session | null} currentSession
 */
export function createOwnFiles(library, currentSession) {
  /** @type {Map<string, OwnFile>} what the next master starts with, by setting */
  const inUse = new Map();

  /**
   * @param {string} setting
   * @param {string} name empty if there is none
   */
  function showName(setting, name) {
    setText(find(`#own-${setting} bdi`, HTMLElement), name);
    find(`#own-${setting}`, HTMLElement).hidden = name === '';
  }

  /** @param {string} setting */
  async function restore(setting) {
    const file = await recall(setting);
    if (!file) return;

    // The name comes first, so that a file which has stopped working can be forgotten.
    showName(setting, file.name);
    await attempt(`Reading ${file.name}…`, async () => inUse.set(setting, await prepare(await library, setting, file)));
  }

  const restored = Promise.all(SETTINGS.map(restore));

  for (const setting of SETTINGS) {
    onPress(`#own-${setting} button`, () => attempt('', async () => {
      showFailure('');
      await restored;
      inUse.delete(setting);
      await forget(setting).catch(() => {}); // a browser that refuses storage has nothing to forget
      showName(setting, '');
      await currentSession()?.offer({ setting, files: [], buildMs: 0 });
    }));
  }

  return {
    /**
     * @param {string} setting
     * @param {File} file
     */
    take: (setting, file) => attempt(`Reading ${file.name}…`, async () => {
      await restored;

      // Its bytes are copied, so that it goes on working if it is changed or moved.
      const copy = new File([await file.arrayBuffer()], file.name);
      const own = await prepare(await library, setting, copy);
      inUse.set(setting, own);
      await remember(setting, copy).catch(() => addWarning(`${file.name}: this browser will not store it for the next visit`));
      showName(setting, file.name);
      await currentSession()?.offer(own);
    }),

    /**
     * Gives a session the files that have come or gone while it was opening.
     * @param {Session} session
     * @param {Setup} setup with which it was opened
     */
    async catchUp(session, setup) {
      for (const setting of SETTINGS) {
        const own = inUse.get(setting) ?? { setting, files: [], buildMs: 0 };
        if (own.files[0]?.path !== setup.settings[setting]) await session.offer(own);
      }
    },

    /** @returns {Promise<Setup>} the library's, with these files and their settings */
    async setup() {
      await restored;
      const { program, files } = await library;
      const owns = [...inUse.values()];

      return {
        program,
        files: [...files, ...owns.flatMap((own) => own.files)],
        settings: Object.fromEntries(owns.map((own) => [own.setting, own.files[0].path])),
      };
    },
  };
}
