// The screens before, between and after the trials.
import { find, setPressed, setText } from '../dom.js';
import { addTemplate, clamp } from './controls.js';
import { recall, remember } from './memory.js';

const LEVEL_STEP_DB = 2;

const INSTRUCTIONS = {
  mushra: 'You will hear several versions of a sound, and score each against a reference. Switch between them as often as you like.',
  plausibility: 'You will hear short sounds, each of them once. About half come from real loudspeakers, and the others from the headphones. Say which you think it was.',
  saqi: 'You will hear two sounds, A and B, and say how B differs from A in one quality at a time. Switch between them as often as you like.',
  localisation: 'You will hear short sounds from all round you, also from above and below. Point to where each came from. If it seems to be inside your head, give your best guess.',
};

/** @type {import('./api.js').Screen} */
const STILL = { update() {}, takeKey: () => false };

/** @type {import('./api.js').ScreenMaker} */
export function welcomeScreen(root, { test, code }, send) {
  addTemplate(root, 'welcome');
  setText(find('h1', HTMLElement, root), test.title);
  setText(find('.instructions', HTMLElement, root), test.instructions || INSTRUCTIONS[test.design]);

  // A listener who was interrupted gets their own code back.
  const field = find('#code', HTMLInputElement, root);
  const unfinished = recall('listener');
  field.value = unfinished?.mark === test.mark ? unfinished.code : code;

  // What is typed takes the place of that code. Joined to it, it would make a valid code of nobody's.
  field.select();
  const offered = field.value;
  field.addEventListener('click', () => {
    if (field.value === offered) field.select();
  });

  find('form', HTMLFormElement, root).addEventListener('submit', (event) => {
    event.preventDefault();
    send('sign-in', [], field.value.trim());
  });
  return STILL;
}

/** @type {import('./api.js').ScreenMaker} */
export function levelScreen(root, first, send) {
  addTemplate(root, 'level');
  const play = find('.play', HTMLButtonElement, root);
  const quieter = find('.quieter', HTMLButtonElement, root);
  const louder = find('.louder', HTMLButtonElement, root);
  const next = find('.next', HTMLButtonElement, root);
  const gauge = find('.gauge', HTMLElement, root);
  const isFixed = first.level?.is_fixed === true;
  let state = first;

  const task = isFixed
    ? 'Its level is fixed. If it becomes too loud, stop it and tell whoever runs the test.'
    : 'Make it comfortable, about as loud as a conversation. It then stays so.';
  const welcome = first.answered > 0 ? `Welcome back: you have answered ${first.answered} of ${first.count}. ` : '';
  setText(find('.advice', HTMLElement, root), welcome + task);
  find('.steps', HTMLElement, root).hidden = isFixed;
  find('.step-keys', HTMLElement, root).hidden = isFixed;

  /** @param {number} stepDb */
  const step = (stepDb) => state.level && send('level', [state.level.lufs + stepDb]);
  play.addEventListener('click', () => (state.playing === null ? send('play', [0]) : send('stop')));
  quieter.addEventListener('click', () => step(-LEVEL_STEP_DB));
  louder.addEventListener('click', () => step(LEVEL_STEP_DB));
  next.addEventListener('click', () => {
    send('recentre');
    send('go-on');
  });

  /** @type {Record<string, HTMLButtonElement>} */
  const keys = { ' ': play, 'arrowup': louder, 'arrowright': louder, 'arrowdown': quieter, 'arrowleft': quieter };
  return {
    update(latest) {
      state = latest;
      const isPlaying = state.playing !== null;
      setText(play, isPlaying ? 'Stop' : 'Play');
      setPressed(play, isPlaying);
      play.disabled = !state.can_play;
      next.disabled = !state.heard[0];
      if (!state.level) return;

      const { lufs, lowest, highest } = state.level;
      gauge.style.setProperty('--share', String(clamp((lufs - lowest) / (highest - lowest), 0, 1)));
      quieter.disabled = isFixed || lufs <= lowest;
      louder.disabled = isFixed || !isPlaying || lufs >= highest;
    },
    takeKey(key) {
      if (!Object.hasOwn(keys, key)) return false;
      keys[key].click();
      return true;
    },
  };
}

/** @type {import('./api.js').ScreenMaker} */
export function briefingScreen(root, { count }, send) {
  addTemplate(root, 'briefing');
  const trials = count === 1 ? 'one trial' : `${count} trials`;
  setText(find('.advice', HTMLElement, root), `The test has ${trials}, and from here on your answers count. You can take a break at any time.`);
  find('.next', HTMLButtonElement, root).addEventListener('click', () => send('go-on'));
  return STILL;
}

/**
 * @param {HTMLElement} root
 * @param {import('./api.js').Ranking} ranking
 */
function showRanking(root, { conditions, is_clear: isClear }) {
  root.hidden = conditions.length === 0;
  if (conditions.length > 1) {
    setText(find('h2', HTMLElement, root), `You pointed best with “${conditions[0].name}”`);
    const caution = 'With this few trials, its lead could be chance.';
    setText(find('.caution', HTMLElement, root), isClear ? 'Its lead is larger than chance would easily give.' : caution);
  }

  const body = find('tbody', HTMLTableSectionElement, root);
  for (const { name, error_deg: errorDeg, front_back_percent: percent } of conditions) {
    const row = body.insertRow();
    for (const words of [name, `${Math.round(errorDeg)}°`, percent === null ? '–' : `${Math.round(percent)}%`])
      row.insertCell().textContent = words;
  }
}

/** @type {import('./api.js').ScreenMaker} */
export function finishedScreen(root, { test, code, ranking }, send) {
  addTemplate(root, 'finished');
  remember('listener', null);
  const outcome = test.is_rehearsal ? 'That was a rehearsal, and nothing was saved.' : `${code} has finished, and every answer is saved.`;
  setText(find('.advice', HTMLElement, root), outcome);
  if (ranking) showRanking(find('.ranking', HTMLElement, root), ranking);

  find('.next', HTMLButtonElement, root).addEventListener('click', () => send('leave'));
  return STILL;
}
