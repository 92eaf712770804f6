// ITU-R BS.1534-3 lets a listener move only the score of the sound that is playing, so touching a
// slider plays its sound. Button 0 is the open reference, and button n goes with score n - 1.
import { find, followingSlider, setText } from '../dom.js';
import { addTemplate, clamp, makeSlider, showPlayButton } from './controls.js';
import { draftOf } from './memory.js';

const MIDDLE_SCORE = 50;

/**
 * @param {Element} row
 * @param {import('./api.js').Send} send
 * @returns {(state: import('./api.js').State) => void}
 */
function makeLoop(row, send) {
  const stop = find('.stop', HTMLButtonElement, row);
  const reading = find('output', HTMLOutputElement, row);
  const ends = [find('.from', HTMLInputElement, row), find('.to', HTMLInputElement, row)];

  /**
   * @param {number} fromS
   * @param {number} toS
   */
  const showReading = (fromS, toS) => setText(reading, `${fromS.toFixed(1)}–${toS.toFixed(1)} s`);
  const positions = () => /** @type {[number, number]} */ (ends.map((end) => end.valueAsNumber));
  const followers = ends.map((end) => followingSlider(end, () => showReading(...positions())));

  stop.addEventListener('click', () => send('stop'));
  for (const end of ends) end.addEventListener('change', () => send('loop', positions()));

  // An end that was dragged gives the focus up, or the arrow keys would move it and not the score.
  for (const end of ends) end.addEventListener('click', () => end.blur());

  return ({ loop, playing }) => {
    stop.disabled = playing === null;
    for (const end of ends) end.disabled = !loop;
    if (!loop || ends.some((end) => end.matches(':active'))) return;

    for (const end of ends) end.max = String(loop.length_s);
    followers[0](loop.from_s);
    followers[1](loop.to_s);
    showReading(...positions());
  };
}

/** @type {import('./trial.js').TaskMaker} */
export function mushraTask(root, first, send, refresh) {
  const count = first.heard.length - 1;
  const draft = draftOf(first, Array(count).fill(null));
  const board = find('.scores', HTMLElement, root);
  const showLoop = makeLoop(find('.loop', HTMLElement, root), send);
  let state = first;
  let chosen = 0;
  let awaitedCount = 0; // of plays that the server has yet to answer; until then its state is behind

  /** @param {number} button */
  async function play(button) {
    const isPlaying = button === chosen && (awaitedCount > 0 || state.playing === button);
    if (isPlaying || !state.can_play) return;

    chosen = button;
    awaitedCount++;
    await send('play', [button]);
    awaitedCount--;
  }

  /**
   * @param {number} button
   * @param {number} score
   */
  function setScore(button, score) {
    if (!state.can_play) return;
    play(button);
    draft.set(button - 1, clamp(score, 0, 100));
    refresh();
  }

  for (let i = 0; i < count; i++) addTemplate(board, 'score');
  const columns = [...board.children];
  const buttons = columns.map((column) => find('.play', HTMLButtonElement, column));
  buttons.forEach((button, index) => button.addEventListener('click', () => play(index)));

  const sliders = columns.slice(1).map((column, index) => {
    const button = index + 1;
    const track = find('.slider', HTMLElement, column);
    const scale = { label: `Score of sound ${button}`, lowest: 0, highest: 100, decimals: 0 };
    buttons[button].textContent = String(button);
    track.addEventListener('focus', () => play(button));
    return {
      show: makeSlider(track, scale, (score) => setScore(button, score)),
      reading: find('output', HTMLOutputElement, column),
    };
  });

  /**
   * The first step starts from the middle of the scale.
   * @param {number} step
   */
  function nudge(step) {
    if (chosen > 0) setScore(chosen, (draft.values[chosen - 1] ?? MIDDLE_SCORE) + step);
  }

  /** @type {Record<string, (step: number) => unknown>} */
  const keys = {
    'r': () => play(0),
    ' ': () => (state.playing === null ? play(chosen) : send('stop')),
    'arrowleft': () => play(Math.max(chosen - 1, 0)),
    'arrowright': () => play(Math.min(chosen + 1, count)),
    'arrowup': (step) => nudge(step),
    'arrowdown': (step) => nudge(-step),
    'pageup': () => nudge(10),
    'pagedown': () => nudge(-10),
    'home': () => nudge(-100),
    'end': () => nudge(100),
  };
  for (let button = 0; button <= Math.min(count, 9); button++) keys[button] = () => play(button);

  return {
    question: 'How good is each sound, beside the reference?',
    advice: 'Count every difference. One of them is the reference itself, which deserves 100.',
    values: draft.values,
    missing: () => 'Give every sound a score.',
    update(latest) {
      state = latest;
      if (awaitedCount === 0) chosen = state.playing ?? chosen;
      buttons.forEach((button, index) => showPlayButton(button, index, state));
      columns.forEach((column, index) => column.classList.toggle('chosen', index === state.playing));
      sliders.forEach(({ show, reading }, index) => {
        show(draft.values[index]);
        setText(reading, String(draft.values[index] ?? '–'));
      });
      showLoop(state);
    },
    takeKey(key, isFast) {
      if (!Object.hasOwn(keys, key)) return false;
      keys[key](isFast ? 10 : 1);
      return true;
    },
  };
}
