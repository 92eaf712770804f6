// Follows the server's state, and builds a new screen whenever that names another.
import { find, setText } from '../dom.js';
import { Refusal, fetchState, sendCommand } from './api.js';
import { nameButton } from './controls.js';
import { remember } from './memory.js';
import { briefingScreen, finishedScreen, levelScreen, welcomeScreen } from './screens.js';
import { trialScreen } from './trial.js';

/** @typedef {import('./api.js').State} State */

const POLL_MS = 100;
const SCREENS = {
  welcome: welcomeScreen,
  level: levelScreen,
  training: trialScreen,
  briefing: briefingScreen,
  trial: trialScreen,
  finished: finishedScreen,
};

const main = find('main', HTMLElement);
const recentre = find('#recentre', HTMLButtonElement);
const leave = find('#leave', HTMLButtonElement);

/** @type {{ state: State, screen: import('./api.js').Screen, send: import('./api.js').Send } | null} */
let present = null;
let isOffline = false;
let refusal = '';

/** @param {State} state */
const isSitting = (state) => state.phase !== 'welcome' && state.phase !== 'finished';

function chooseNotice() {
  if (isOffline) return 'The test has been interrupted. The answers that you have sent are safe. Please wait, or tell whoever runs it.';
  if (refusal || !present) return refusal;

  const { state } = present;
  if (state.is_held_up) return 'The next sound cannot be made. Please tell whoever runs the test.';
  const lacksTracker = state.tracker === 'awaited' || state.tracker === 'silent';
  return isSitting(state) && lacksTracker ? 'The head tracker is silent. Please tell whoever runs the test.' : '';
}

function showNotice() {
  setText(find('#notice', HTMLElement), chooseNotice());
  main.inert = isOffline;
}

/** @param {State} state */
function describePlace({ phase, code, number, count }) {
  if (phase === 'training') return `${code} · Practice ${number} of ${count}`;
  if (phase === 'trial') return `${code} · ${number} of ${count}`;
  return phase === 'welcome' ? '' : code;
}

/** @param {State} state */
function describeRehearsal(state) {
  const { names } = state;
  if (!names) return 'Rehearsal: nothing is saved.';

  const buttons = names.buttons.map((name, index) => `${nameButton(state, index)}: ${name}`);
  if (state.test.design === 'mushra' || buttons.length === 1) buttons.shift();
  const layers = names.trial.map(([group, name]) => `${group}: ${name}`);
  return ['Rehearsal', ...layers, ...buttons].join(' · ');
}

/** @param {State} state */
function showFrame(state) {
  document.title = state.test.title;
  setText(find('#title', HTMLElement), state.phase === 'welcome' ? '' : state.test.title);
  setText(find('#place', HTMLElement), describePlace(state));
  leave.hidden = !isSitting(state);
  recentre.hidden = !isSitting(state) || state.tracker !== 'heard';

  const hasProgress = state.phase === 'trial' || state.phase === 'finished';
  find('#progress', HTMLElement).style.setProperty('--share', String(hasProgress ? state.answered / state.count : 0));

  const names = find('#names', HTMLElement);
  names.hidden = !state.test.is_rehearsal;
  if (state.test.is_rehearsal) setText(names, describeRehearsal(state));
}

/**
 * A screen's commands name that screen, so one that is late cannot reach the next.
 * @param {string} screen
 * @returns {import('./api.js').Send}
 */
function senderFor(screen) {
  return async (name, values, code) => {
    try {
      const state = await sendCommand({ screen, name, values, code });
      refusal = '';
      if (state) show(state, name === 'answer');
    } catch (error) {
      if (error instanceof Refusal) refusal = error.message;
      else isOffline = true;
    }
    showNotice();
  };
}

/**
 * @param {State} state
 * @param {boolean} followsAnswer
 */
function show(state, followsAnswer) {
  if (state.screen !== present?.state.screen) {
    if (isSitting(state)) remember('listener', { mark: state.test.mark, code: state.code });

    const send = senderFor(state.screen);
    main.replaceChildren();
    main.inert = false;
    present = { state, send, screen: SCREENS[state.phase](main, state, send, followsAnswer) };
    find(state.phase === 'welcome' ? 'input' : 'h1', HTMLElement, main).focus();
  }

  present.state = state;
  present.screen.update(state);
  showFrame(state);
}

/**
 * A control that was reached with Tab keeps its own keys.
 * @param {KeyboardEvent} event
 */
function belongsToControl({ target, key }) {
  if (target instanceof HTMLInputElement && target.type === 'range') return /^(Arrow|Page|Home|End)/.test(key);
  if (target instanceof HTMLInputElement) return target.type === 'text' || key === 'ArrowLeft' || key === 'ArrowRight';
  return target instanceof HTMLButtonElement && (key === ' ' || key === 'Enter');
}

/** @param {KeyboardEvent} event */
function takeKey(event) {
  if (!present || isOffline || event.ctrlKey || event.metaKey || event.altKey) return;

  // A key that is held down must not run through the screens.
  if (event.repeat && (event.key === 'Enter' || event.key === ' ')) return event.preventDefault();
  if (belongsToControl(event)) return;

  if (event.key === 'Enter') {
    event.preventDefault();
    find('.next', HTMLButtonElement, main).click();
  } else if (present.screen.takeKey(event.key.toLowerCase(), event.shiftKey)) {
    event.preventDefault();
  }
}

async function poll() {
  let state = null;
  try {
    state = await fetchState();
  } catch {
    // The notice tells.
  }

  isOffline = state === null;
  setTimeout(poll, POLL_MS);
  if (state) show(state, false);
  showNotice();
}

// A button that is clicked leaves the focus alone, so that Space and Enter keep their meaning.
document.addEventListener('mousedown', (event) => {
  if (event.target instanceof Element && event.target.closest('button')) event.preventDefault();
});
document.addEventListener('keydown', takeKey);
recentre.addEventListener('click', () => present?.send('recentre'));
leave.addEventListener('click', () => present?.send('leave'));
poll();
