// All that the page knows of the player. The views see these types, and never how the player is reached.

/**
 * @typedef {object} Backend A reading is rejected while the player is away.
 * @property {() => Promise<State>} readState after the commands that have been sent
 * @property {() => Promise<Scene>} readScene asked again when the state's `version` changes
 * @property {() => Promise<Sound>} readSound likewise for `sound_version`
 * @property {() => Promise<Waveform>} readWaveform likewise for `waveform_version`
 * @property {Send} send
 *
 * @typedef {(command: Command) => void} Send Commands take effect in the order of their sending.
 *
 * @typedef {{name: 'recentre' | 'clear-region' | 'clear-solos' | 'clear-mutes' | 'clear-modes' | 'copy-slot' | 'reset-meter'}
 *   | {name: 'pause' | 'loop' | 'seek' | 'volume' | 'blend' | 'slot' | 'match' | Choice, value: number}
 *   | {name: 'head' | 'region', value: number[]}
 *   | {name: 'mute' | 'solo' | 'mode', value: number, track: number}} Command Tracks count from 1.
 *
 * @typedef {'method' | 'room' | 'hrtf' | 'headphone-eq'} Choice
 * @typedef {'unset' | 'off' | 'near' | 'mid' | 'far'} Mode As a number, it is its place in this list.
 */

/**
 * @typedef {object} Track
 * @property {string} name
 * @property {string} type
 * @property {Mode} binaural_mode as it is heard
 * @property {Mode | null} own_mode unless it is given another; null if it can have none
 * @property {string | null} note why it is not played
 *
 * @typedef {object} Scene
 * @property {string} title
 * @property {number} version
 * @property {boolean} can_pause false for live inputs, which have no timeline
 * @property {boolean} can_seek
 * @property {number} start_s
 * @property {number | null} end_s
 * @property {Track[]} tracks
 * @property {Record<Choice, string[]>} choice_names
 */

/**
 * @typedef {object} TrackState
 * @property {number[] | null} xyz
 * @property {number} level_db
 * @property {boolean} mute
 * @property {boolean} solo
 * @property {boolean} silent throughout if the scene can seek, and otherwise so far
 *
 * @typedef {object} Meter A loudness is null in silence.
 * @property {number | null} momentary_lufs
 * @property {number | null} short_term_lufs
 * @property {number | null} integrated_lufs since the reset, as are the peaks
 * @property {number[]} highest_peaks_db
 *
 * @typedef {object} State
 * @property {number} version
 * @property {number} sound_version
 * @property {number} waveform_version
 * @property {number} position_s
 * @property {string | null} timecode
 * @property {boolean} paused
 * @property {boolean} loop
 * @property {number[] | null} region_s its start and its end
 * @property {number} volume_db from -60, which is off, to 0
 * @property {number[]} peaks_db
 * @property {Meter} meter
 * @property {boolean} limiting
 * @property {number} load
 * @property {number} drop_outs
 * @property {'none' | 'awaited' | 'heard' | 'silent'} tracker
 * @property {number[]} head yaw, pitch and roll: the part that the page and trackers set
 * @property {number[]} facing the same with the command line's pose in it
 * @property {number[]} standing_m where the listener has walked to: right, front and up
 * @property {number} slot 0 for A, and 1 for B
 * @property {number} blend
 * @property {Record<Choice, number>} chosen
 * @property {'off' | 'measuring' | 'matched' | 'unmatched'} match
 * @property {number} trim_db what the match applies
 * @property {boolean} switching
 * @property {string} refusal why the latest change of sound failed
 * @property {TrackState[]} tracks
 */

/**
 * @typedef {object} Slot
 * @property {Record<Choice, number>} chosen
 * @property {number} blend
 * @property {number[]} modes that each track is given; 0 leaves it its own
 * @property {number | null} trim_db
 *
 * @typedef {object} Sound
 * @property {Slot[]} slots
 * @property {Partial<Record<Choice | 'blend' | 'track-mode' | 'yaw', string>>} idle each ends "No effect …"
 * @property {string | null} render_options with which "pinna render" gives what is heard
 *
 * @typedef {object} Waveform Its columns divide the time from the scene's start to its end.
 * @property {'none' | 'reading' | 'finished' | 'failed'} stage
 * @property {number} exact how many columns have been read in full; the rest are a sketch
 * @property {number[]} all the RMS of all tracks together, from 0 to 1000
 * @property {number[]} heard the same of those that mute and solo let through
 */

export {};
