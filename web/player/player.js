// The browser player: the page of "pinna play --ui", with a panel by which files are opened, checked and saved.
import { onPress } from '../controls.js';
import { find } from '../dom.js';
import { runPage } from '../page.js';
import { createBackend } from './backend.js';
import { messageOf } from './calls.js';
import { loadLibrary, place, runJob } from './library.js';
import { addWarning, ask, attempt, clearWarnings, showFailure } from './messages.js';
import { createOrientation } from './orientation.js';
import { createOwnFiles } from './own_files.js';
import { createResults } from './results.js';
import { openSession } from './session.js';
import { sweepSpools } from './spool.js';

/** @import {Session} from './session.js' */

/** @type {Record<string, RegExp>} What a dropped file is taken for, by its name. Any other is part of a master. */
const OWN_ENDINGS = { hrtf: /\.sofa$/i, 'headphone-eq': /\.(txt|csv)$/i };

const PART_OF_SET = /\.atmos(\.[a-z]+)?$/i;
const PLAYABLE = /\.(wav|bwf|rf64|amb|atmos(\.[a-z]+)?)$/i;

// How the library refuses a plain WAV whose channels could be more than one thing.
const LAYOUTS_OFFERED = /give "layout" with one of: ([^:]+)$/;

/**
 * Of an .atmos set, the file that names the others.
 * @param {File[]} files
 */
function indexOfMaster(files) {
  const sets = files.filter((file) => /\.atmos$/i.test(file.name));
  const others = files.filter((file) => !PART_OF_SET.test(file.name));
  if (sets.length > 1 || (sets.length === 0 && others.length > 1)) {
    throw new Error('Open one master at a time: a WAV file, or the three files of an .atmos set.');
  }
  return Math.max(files.indexOf(sets[0] ?? others[0]), 0);
}

/**
 * @param {string} id of a file field, whose buttons have the class "choose-" and that
 * @param {(files: File[]) => void} take
 */
function onChoice(id, take) {
  const field = find(`#${id}-file`, HTMLInputElement);
  for (const button of document.querySelectorAll(`.choose-${id}`)) button.addEventListener('click', () => field.click());

  field.addEventListener('change', () => {
    const files = [...(field.files ?? [])];
    field.value = '';
    showFailure('');
    if (files.length > 0) take(files);
  });
}

/** @param {(files: File[]) => void} take */
function onDrop(take) {
  document.addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.add('dropping');
  });
  document.addEventListener('dragleave', () => document.body.classList.remove('dropping'));
  document.addEventListener('drop', (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    document.body.classList.remove('dropping');
    if (files.length === 0) return;

    event.preventDefault();
    showFailure('');
    take(files);
  });
}

export async function runPlayer() {
  const library = loadLibrary();
  const { backend, session: currentSession, use } = createBackend();
  const ownFiles = createOwnFiles(library, currentSession);
  const forgetResults = createResults(currentSession);
  let openingCount = 0;
  let isPageRunning = false;

  /** @param {Session | null} session */
  function show(session) {
    use(session);
    forgetResults();
    clearWarnings();
    document.body.classList.toggle('has-master', session !== null);

    // Until then, its keys would take the space bar from the buttons.
    if (session && !isPageRunning) runPage(backend);
    isPageRunning ||= session !== null;
  }

  /**
   * The last master plays on until this one has opened, and if it cannot be.
   * @param {File[]} files
   * @param {string} [layout]
   */
  async function openMaster(files, layout) {
    openingCount++;
    const number = openingCount;
    const placed = place(files);
    const { path } = placed[indexOfMaster(files)];
    const setup = await ownFiles.setup();
    if (layout) setup.settings.layout = layout;

    /** @type {string[] | null} null once it is shown */
    let earlyWarnings = [];
    const session = await openSession({ ...setup, files: [...setup.files, ...placed] }, path, {
      warning: (message) => (earlyWarnings ? earlyWarnings.push(message) : addWarning(message)),
      failure(message) {
        if (!earlyWarnings) show(null);
        showFailure(message);
      },
    });
    await session.startIfAllowed();
    if (number !== openingCount) {
      session.close();
      return;
    }

    show(session);
    earlyWarnings.forEach(addWarning);
    earlyWarnings = null;
    await ownFiles.catchUp(session, setup);
  }

  /**
   * @param {File[]} files
   * @param {string} [layout]
   */
  function takeMaster(files, layout) {
    return attempt('Opening…', () => openMaster(files, layout).catch((error) => {
      const cause = messageOf(error);
      const layouts = LAYOUTS_OFFERED.exec(cause)?.[1].split(', ');

      if (layouts) ask(cause, layouts, (chosen) => takeMaster(files, chosen));
      else if (files.some((file) => PLAYABLE.test(file.name))) showFailure(cause);
      else showFailure(`${cause.replace(/\.$/, '')}. The player opens WAV files and .atmos sets, and no compressed audio or film.`);
    }));
  }

  /** @param {File[]} files */
  async function takeDropped(files) {
    let masterFiles = files;
    for (const [setting, ending] of Object.entries(OWN_ENDINGS)) {
      const own = files.find((file) => ending.test(file.name));
      masterFiles = masterFiles.filter((file) => !ending.test(file.name));
      if (own) await ownFiles.take(setting, own);
    }
    if (masterFiles.length > 0) await takeMaster(masterFiles);
  }

  function playDemo() {
    showFailure('');
    attempt('Making the demo…', async () => {
      const demo = await runJob([['begin', await library], ['writeDemo']]);
      await openMaster([new File([demo], 'demo.wav')]);
    });
  }

  onDrop(takeDropped);
  onChoice('master', takeDropped);
  for (const setting of Object.keys(OWN_ENDINGS)) onChoice(setting, ([file]) => ownFiles.take(setting, file));
  onPress('#demo', playDemo);
  onPress('#first-demo', playDemo);
  createOrientation((head) => currentSession()?.call('track', head).catch(() => {}));

  sweepSpools();
  await library;
  document.body.classList.add('ready');
}
