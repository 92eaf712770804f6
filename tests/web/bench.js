// bench.js FOLDER MASTERS [PART]: the browser player's figures, in Chromium on Linux. scripts/bench-web makes the
// masters. A part is "size", "typical", "dense" or "memory".
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, launch, openPlayer, serveFolder } from './driver.js';

const [folder, masters, wantedPart] = process.argv.slice(2);
const PLAYED_S = 60;
const TICKS_IN_SECOND = 100;

const sleep = (seconds) => new Promise((done) => setTimeout(done, 1000 * seconds));

// A thread may end at any moment.
function orEmpty(read, empty) {
  try {
    return read();
  } catch {
    return empty;
  }
}
const textOf = (path) => orEmpty(() => readFileSync(path, 'utf8'), '');
const threadsOf = (pid) => orEmpty(() => readdirSync(`/proc/${pid}/task`), []).map((id) => `/proc/${pid}/task/${id}`);

function descendantsOf(pid) {
  const children = threadsOf(pid).flatMap((thread) => textOf(`${thread}/children`).split(' ').filter(Boolean));
  return children.flatMap((child) => [child, ...descendantsOf(child)]);
}

/** The processor time of each of Chromium's threads so far. */
function readThreads() {
  return new Map(descendantsOf(process.pid).flatMap(threadsOf).map((path) => {
    const [, name = '', rest = ''] = /\((.*)\) (.*)/.exec(textOf(`${path}/stat`)) ?? [];
    const [userTicks = 0, systemTicks = 0] = rest.split(' ').slice(11, 13).map(Number);
    return [path, { name, seconds: (userTicks + systemTicks) / TICKS_IN_SECOND }];
  }));
}

/** What all of Chromium's processes hold, without the files that they map. */
function memoryMb() {
  const sizes = descendantsOf(process.pid).map((pid) => Number(/RssAnon:\s*(\d+)/.exec(textOf(`/proc/${pid}/status`))?.[1] ?? 0));
  return sizes.reduce((sum, kilobytes) => sum + kilobytes, 0) / 1024;
}

async function highestMemoryMb(work) {
  let highest = memoryMb();
  const timer = setInterval(() => (highest = Math.max(highest, memoryMb())), 200);
  await work();
  clearInterval(timer);
  return Math.round(highest);
}

const untilSurveyed = (player) => eventually(() => player.page.workers().length, (count) => count === 2);

async function measureSize(player) {
  await player.page.click('#first-demo');
  await player.untilText('#title', /demo/);
  const bytes = [...host.served.values()].reduce((sum, file) => sum + file.length, 0);
  console.log(`First load, from a host that compresses nothing: ${(bytes / 1e6).toFixed(2)} MB`);
}

async function measurePlaying(player, name) {
  const droppedAt = Date.now();
  await player.play(join(masters, `${name}.wav`));
  const startS = (Date.now() - droppedAt) / 1000;
  await player.page.click('#loop');
  await untilSurveyed(player);
  await player.untilText('#match-note', /measured/);

  const before = readThreads();
  await sleep(PLAYED_S);
  const spent = [...readThreads()].map(([path, { name: thread, seconds }]) => ({ thread, seconds: seconds - (before.get(path)?.seconds ?? 0) }));
  const share = (pattern) => {
    const seconds = spent.filter(({ thread }) => pattern.test(thread)).reduce((sum, entry) => sum + entry.seconds, 0);
    return `${((100 * seconds) / PLAYED_S).toFixed(1)}%`;
  };
  console.log(`${name}: plays ${startS.toFixed(1)} s after the drop. Of a core, the workers and the audio thread take `
    + `${share(/DedicatedWorker|Realtime AudioW/)}, and all of Chromium ${share(/./)}. Drop-outs: ${await player.text('#drop-outs')}`);

  // The page stalls, the sound is changed, and a check runs.
  await player.page.evaluate(() => {
    for (const lastAt = Date.now() + 2000; Date.now() < lastAt;);
  });
  await player.page.selectOption('#room-choice', 'Large room');
  await player.untilText('#render-options', /--room/);
  await player.page.click('#check');
  await player.untilText('#check-result summary', /./);
  console.log(`  Drop-outs after a stall of 2 s in the page, a change of room and a check: ${await player.text('#drop-outs')}`);
}

async function measureMemory(player, name) {
  const path = join(masters, `${name}.wav`);
  const playing = await highestMemoryMb(async () => {
    await player.play(path);
    await player.page.click('#loop');
    await untilSurveyed(player);
    await sleep(5);
  });
  const saving = await highestMemoryMb(() => player.save(join(masters, 'saved.wav')));
  console.log(`A master of ${(statSync(path).size / 1e9).toFixed(1)} GB: Chromium holds at most ${playing} MB to scan and play it, `
    + `and ${saving} MB to save it too. Drop-outs: ${await player.text('#drop-outs')}`);
}

const RUNS = [
  ['size', measureSize],
  ['typical', measurePlaying, 'typical'],
  ['dense', measurePlaying, 'dense'],
  ['memory', measureMemory, 'short'],
  ['memory', measureMemory, 'long'],
];

const host = await serveFolder(folder);
for (const [, measure, name] of RUNS.filter(([part]) => part === (wantedPart ?? part))) {
  const context = await launch();
  await measure(await openPlayer(context, host.url, () => {}), name);
  await context.close();
}
host.close();
