// Times and levels, as they are written and read.

/**
 * As "3:07.2", or "1:03:07.2" from an hour.
 * @param {number} seconds
 * @param {number} decimals
 */
export function formatTime(seconds, decimals) {
  const scale = 10 ** decimals;
  const ticks = Math.round(seconds * scale);
  const minutes = Math.floor(ticks / (60 * scale));
  const rest = ((ticks - minutes * 60 * scale) / scale).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, '0');

  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${rest}`;
}

/**
 * Reads seconds, or what formatTime() writes. A comma may stand for the point.
 * @param {string} text
 * @returns {number} NaN if it is no time
 */
export function parseTime(text) {
  const plain = text.trim().replace(',', '.');
  if (!/^(\d+:){0,2}(\d+\.?\d*|\.\d+)$/.test(plain)) return NaN;
  return plain.split(':').reduce((seconds, part) => 60 * seconds + Number(part), 0);
}

/**
 * With one decimal and a true minus sign.
 * @param {number} level
 */
export const formatLevel = (level) => (Math.round(10 * level) / 10 + 0).toFixed(1).replace('-', '−');

/** @param {number} gainDb */
export const formatGain = (gainDb) => `${gainDb >= 0.05 ? '+' : ''}${formatLevel(gainDb)} dB`;

/**
 * @param {number} count
 * @param {string} noun
 */
export const countOf = (count, noun) => `${count}\u00a0${noun}${count === 1 ? '' : 's'}`;
