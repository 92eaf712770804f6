// What belongs to this browser, and not to the player. It changes nothing that is heard.

const HIDES_SILENT = 'pinna.hide-silent';

// A browser may refuse all storage, and the choice then lasts as long as the page.
function readStored() {
  try {
    return localStorage.getItem(HIDES_SILENT) === 'true';
  } catch {
    return false;
  }
}

let isHiding = readStored();

export const hidesSilentTracks = () => isHiding;

export function toggleSilentTracks() {
  isHiding = !isHiding;
  try {
    localStorage.setItem(HIDES_SILENT, String(isHiding));
  } catch {
    // See above.
  }
}

/**
 * A soloed track stays, or nothing would show why all is silent.
 * @param {import('./backend.js').TrackState} track
 */
export const isTrackHidden = (track) => isHiding && track.silent && !track.solo;
