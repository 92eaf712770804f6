// The list of tracks, with meters, mute and solo.
import { command } from './api.js';
import { find, setBar, setPressed, setText, shortName } from './dom.js';

const list = find('#tracks', HTMLElement);
const template = find('#track', HTMLTemplateElement);

/** @param {number} number from 1 */
function addRow(number) {
  const row = find('li', HTMLElement, document.importNode(template.content, true));
  const [mute, solo] = ['mute', 'solo'].map((name) => {
    const button = find(`.${name}`, HTMLElement, row);
    button.setAttribute('aria-label', `${name} track ${number}`);
    button.addEventListener('click', () => command(name, Number(button.ariaPressed !== 'true'), number));
    return button;
  });
  setText(find('.number', HTMLElement, row), String(number));
  list.append(row);
  return { row, mute, solo, bar: find('i', HTMLElement, row) };
}

/** @type {ReturnType<addRow>[]} */
const rows = [];

/**
 * Rows are kept where they can be, since one may have the focus.
 * @param {import('./api.js').Scene} scene
 */
export function nameTracks(scene) {
  rows.splice(scene.tracks.length).forEach(({ row }) => row.remove());
  scene.tracks.forEach(({ name, type, binaural_mode: mode }, index) => {
    const { row } = (rows[index] ??= addRow(index + 1));
    const label = find('.mode', HTMLElement, row);
    const placed = type === 'object' || type === 'bed';
    setText(find('.name', HTMLElement, row), shortName(name));
    row.title = name;
    setText(label, placed && mode !== 'unset' ? mode : type);
    label.className = `mode ${placed ? mode : 'off'}`;
  });
}

/** @param {import('./api.js').State} state */
export function showTracks(state) {
  state.tracks.forEach((track, index) => {
    setBar(rows[index].bar, track.level_db);
    setPressed(rows[index].mute, track.mute);
    setPressed(rows[index].solo, track.solo);
  });
}
