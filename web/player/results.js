// Saving the render, and checking the master. Each runs beside the sound, shows its progress and can be cancelled.
import { onPress, setAvailable } from '../controls.js';
import { find, setText } from '../dom.js';
import { withoutFolders } from './calls.js';
import { runJob } from './library.js';
import { addWarning, attempt, showFailure } from './messages.js';

/** @import {Handlers} from './calls.js' */
/** @import {Session} from './session.js' */
/** @typedef {(session: Session, listeners: Handlers, signal: AbortSignal) => Promise<void>} Work */

/** @param {Session} session */
const stemOf = (session) => withoutFolders(session.path).replace(/\.[^.]*$/, '');

/**
 * @param {string} selector
 * @param {Blob} blob
 * @param {string} name
 */
function linkTo(selector, blob, name) {
  const link = find(selector, HTMLAnchorElement);
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(blob);
  link.download = name;
  return link;
}

/** @type {Work} */
async function save(session, listeners, signal) {
  const name = `${stemOf(session)}.binaural.wav`;
  const heardSettings = await session.call('readHeardSettings');
  const { text, blob } = await runJob(
    [['begin', session.setupForJob()], ['open', session.path], ['save', { heardSettings, name }]], listeners, signal,
  );

  setText(find('#save-result summary', HTMLElement), `Saved ${name}`);
  setText(find('#save-result pre', HTMLElement), withoutFolders(text));
  linkTo('#save-result a', new Blob([blob], { type: 'audio/wav' }), name).click();
}

/** @type {Work} */
async function check(session, listeners, signal) {
  const { figures, text, page } = await runJob([['begin', session.setupForJob()], ['check', session.path]], listeners, signal);
  const [verdict, ...details] = withoutFolders(text).split('\n');

  const summary = find('#check-result summary', HTMLElement);
  setText(summary, verdict);
  summary.className = JSON.parse(figures).error_count === 0 ? 'passed' : 'alarm';
  setText(find('#check-result pre', HTMLElement), details.join('\n').trim());
  linkTo('#check-result a', new Blob([withoutFolders(page)], { type: 'text/html' }), `${stemOf(session)}.check.html`);
}

/**
 * @param {string} id of its button
 * @param {Work} work
 * @param {() => Session | null} currentSession
 */
function createJob(id, work, currentSession) {
  const progress = find(`#${id}-progress`, HTMLElement);
  const bar = find('progress', HTMLProgressElement, progress);
  const result = find(`#${id}-result`, HTMLElement);
  let cancelling = new AbortController();

  /** @param {number} share negative if the length is not known */
  function showProgress(share) {
    if (share >= 0 && share <= 1) bar.value = share;
  }

  const button = onPress(`#${id}`, async () => {
    const session = currentSession();
    if (!session) return;

    cancelling = new AbortController();
    showFailure('');
    setAvailable(button, false);
    bar.removeAttribute('value');
    progress.hidden = false;
    result.hidden = true;

    await attempt('', async () => {
      await work(session, { progress: showProgress, warning: addWarning }, cancelling.signal);
      result.hidden = false;
    });
    progress.hidden = true;
    setAvailable(button, true);
  });
  onPress(`#${id}-progress button`, () => cancelling.abort());

  return { result, cancel: () => cancelling.abort() };
}

/**
 * @param {() => Session | null} currentSession
 * @returns {() => void} to be called when the master changes
 */
export function createResults(currentSession) {
  const saving = createJob('save', save, currentSession);
  const checking = createJob('check', check, currentSession);

  // A save goes on, since it names its master and may have taken long. A verdict would be taken for the new one's.
  return () => {
    saving.result.hidden = true;
    checking.result.hidden = true;
    checking.cancel();
  };
}
