// player.js FOLDER PINNA [PATTERN]: the browser player in Chromium, held against the command. With a pattern, only
// the cases whose names match it run. Those on the corpus need PINNA_CORPUS.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { eventually, launch, openPlayer, serveFolder } from './driver.js';
import { differenceDb, writeAtmosSet, writeHugeWave, writeSofa, writeWave } from './inputs.js';

const [folder, command, pattern = ''] = process.argv.slice(2);
const corpus = process.env.PINNA_CORPUS;
const work = mkdtempSync(join(tmpdir(), 'pinna-web-'));
const at = (name) => join(work, name);

// It must not find the settings that whoever runs this has saved.
const env = { HOME: work, XDG_CONFIG_HOME: work };
const pinna = (...words) => spawnSync(resolve(command), words, { cwd: work, env, encoding: 'utf8' });

const untilChosen = (player, menu, name) => eventually(
  () => player.page.$eval(menu, (select) => select.selectedOptions[0]?.text), (chosen) => chosen === name,
);
const turnOffMatch = async (player) => {
  await player.page.click('#match');
  await player.page.waitForSelector('#match[aria-checked=false]');
};

async function assertSavesAsCommand(player, master, ...options) {
  const rendered = pinna('render', master, '-o', at('wanted.wav'), ...options);
  assert.equal(rendered.status, 0, rendered.stderr);
  const name = await player.save(at('saved.wav'));

  const errorDb = differenceDb(at('saved.wav'), at('wanted.wav'));
  console.log(`    ${name} differs from the command's by ${errorDb.toFixed(0)} dB`);
  assert.ok(errorDb < -80);
}

async function assertWholeTour(player, master, sofa) {
  const { page } = player;
  await player.play(master);
  await page.click('#loop');
  await eventually(player.levelsDb, ([left]) => left > -60);
  await assertSavesAsCommand(player, master);

  await turnOffMatch(player);
  await player.choose('.choose-hrtf', sofa);
  await untilChosen(player, '#hrtf', sofa.replace(/^.*\//, ''));
  await page.click('#tracks li:nth-child(2) .solo');
  await page.locator('#room').press('ArrowLeft');
  await player.untilText('#render-options', /(?=.*--hrtf)(?=.*--solo)(?=.*--yaw)/);
  await assertSavesAsCommand(player, master, '--hrtf', sofa, '--solo', '2', '--yaw', '5');
  await page.click('#own-hrtf button');
  await page.waitForSelector('#own-hrtf', { state: 'hidden' });
}

const CASES = {
  async 'the first load is small, and the demo plays without the SOFA reader'(player) {
    await player.page.click('#first-demo');
    await player.untilText('#title', /demo\.wav/);
    await eventually(player.levelsDb, ([left, right]) => left > -50 && right > -50);

    assert.ok(![...host.served.keys()].some((name) => name.includes('h5wasm')));
    const bytes = [...host.served.values()].reduce((sum, file) => sum + gzipSync(file).length, 0);
    assert.ok(bytes < 3e6, `${bytes} bytes`);
  },

  async 'an .atmos set plays, and a solo, a drag and a seek are heard'(player) {
    const { page } = player;
    const [set, ...rest] = writeAtmosSet(at('mix.atmos'), 30);
    await player.play(set, ...rest);
    await page.click('#loop');
    await page.click('#tracks li:nth-child(1) .solo');
    await player.untilOnLeft();

    // From in front of the head to behind it.
    const room = await page.locator('#room').boundingBox();
    await page.mouse.move(room.x + room.width / 2, room.y + 0.2 * room.height);
    await page.mouse.down();
    await page.mouse.move(room.x + 0.2 * room.width, room.y + room.height / 2, { steps: 3 });
    await page.mouse.move(room.x + room.width / 2, room.y + 0.95 * room.height, { steps: 3 });
    await page.mouse.up();
    await player.untilOnRight();
    await page.click('#recentre');
    await player.untilOnLeft();

    await page.click('#play');
    await eventually(player.levelsDb, ([left]) => left < -90);
    const waveform = await page.locator('#waveform').boundingBox();
    await page.mouse.click(waveform.x + 0.85 * waveform.width, waveform.y + waveform.height / 2);
    await player.untilText('#time', /0:25/);
    await assertSavesAsCommand(player, set, '--solo', '1');
  },

  async 'an ADM master is saved as the command renders it, with the user’s ears too'(player) {
    assert.equal(pinna('demo', at('demo')).status, 0);
    await assertWholeTour(player, at('demo/demo.wav'), writeSofa(at('ears.sofa')));
  },

  async 'so is one of the corpus'(player) {
    if (!corpus) return 'skipped';
    await assertWholeTour(player, join(corpus, 'adm/dolby_4.wav'), join(corpus, 'hrtf/ari_nh2.sofa'));
  },

  async 'another sound is measured in a worker, and matched'(player) {
    await player.play(writeWave(at('matched.wav'), [1, 1], 4));
    await player.page.selectOption('#hrtf', 'Plain sphere');
    await player.untilText('#render-options', /(?=.*--hrtf sphere)(?=.*--gain)/);

    // The trim brings the sphere to the loudness of the default ears.
    const lufsWith = (...options) => JSON.parse(pinna('render', 'matched.wav', '-o', 'm.wav', '--json', ...options).stdout).loudness_lufs;
    const trimDb = Number(/--gain[ =](\S+)/.exec(await player.text('#render-options'))[1]);
    assert.ok(Math.abs(lufsWith('--hrtf', 'sphere') + trimDb - lufsWith()) < 0.2);
  },

  async 'the user’s files are remembered, until they are forgotten'(player) {
    const master = writeWave(at('plain.wav'), [1, 0.5], 2, 44100);
    writeFileSync(at('cans.txt'), '\uFEFFPreamp: -3 dB\r\nFilter 1: ON PK Fc 1000 Hz Gain 3 dB Q 1\r\n');
    await player.drop(writeSofa(at('mine.sofa')), at('cans.txt'));
    await player.untilText('#own-headphone-eq', /cans\.txt/);

    await player.page.reload();
    await player.page.waitForSelector('body.ready');
    await player.play(master);
    await untilChosen(player, '#hrtf', 'mine.sofa');
    await assertSavesAsCommand(player, master, '--hrtf', 'mine.sofa', '--headphone-eq', 'cans.txt');

    for (const setting of ['hrtf', 'headphone-eq']) await player.page.click(`#own-${setting} button`);
    await untilChosen(player, '#hrtf', 'KEMAR dummy head');
    await untilChosen(player, '#headphone-eq', 'No equaliser');
    await player.page.reload();
    await player.page.waitForSelector('body.ready');
    await player.play(master);
    await untilChosen(player, '#hrtf', 'KEMAR dummy head');
    await untilChosen(player, '#headphone-eq', 'No equaliser');
  },

  async 'a file at the lowest rate plays'(player) {
    await player.play(writeWave(at('slow.wav'), [1, 0], 10, 8000));
    await player.page.click('#loop');
    await player.untilOnLeft();
  },

  async 'a plain WAV that could be two things is opened as the user says'(player) {
    const master = writeWave(at('ten.wav'), [1, 0, 0, 0, 0, 0, 1, 0, 1, 0], 2);
    await player.drop(master);
    await player.page.click('text=Open as 7.1.2');
    await player.untilText('#title', /ten\.wav/);
    await assertSavesAsCommand(player, master, '--layout', '7.1.2');
  },

  async 'check gives the command’s verdict, and a name stays text'(player) {
    const name = '<img src=x onerror=alert(1)> é.wav';
    await player.play(writeWave(at(name), [4, 4], 4));
    await player.page.click('#check');

    const verdict = await player.untilText('#check-result summary', /./);
    assert.equal(verdict, pinna('check', name).stdout.split('\n')[0]);
    assert.equal(await player.page.locator('img').count(), 0);
  },

  async 'a bad file gets the library’s message, and the last master stays'(player) {
    await player.play(writeWave(at('good.wav'), [1, 1], 2));
    writeFileSync(at('empty.wav'), '');
    writeFileSync(at('cut.wav'), readFileSync(at('good.wav')).subarray(0, 30));
    writeFileSync(at('bad.txt'), 'Filter 1: ON PK Fc loud\n');
    writeFileSync(at('cut.sofa'), readFileSync(writeSofa(at('whole.sofa'))).subarray(0, 3000));
    const [loneSet] = writeAtmosSet(at('lone.atmos'), 1);

    const causeOf = (...words) => pinna('render', ...words, '-o', 'no.wav').stderr.replace(/^pinna: /, '').trim();
    const assertRefused = async (file, wanted) => {
      await player.drop(file);
      await eventually(() => player.text('#failure'), (shown) => (wanted.test ? wanted.test(shown) : shown === wanted));
    };
    await assertRefused(at('empty.wav'), causeOf('empty.wav'));
    await assertRefused(at('cut.wav'), causeOf('cut.wav'));
    await assertRefused(at('bad.txt'), causeOf('good.wav', '--headphone-eq', 'bad.txt'));
    await assertRefused(at('cut.sofa'), /^cut\.sofa: it is not a SOFA .* or cut short/);
    await assertRefused(loneSet, /lone\.atmos\.(audio|metadata)/);

    assert.equal(await player.text('#title'), 'good.wav');
    assert.ok(await player.page.isHidden('#own-hrtf'));
  },

  async 'a file of 5 GB plays at its end, and its save can be cancelled'(player) {
    const { page } = player;
    await player.play(writeHugeWave(at('huge.wav')));
    const waveform = await page.locator('#waveform').boundingBox();
    await page.mouse.click(waveform.x + 0.99 * waveform.width, waveform.y + waveform.height / 2);
    await page.fill('#region-start', '26035');
    await page.press('#region-start', 'Enter');
    await player.untilOnLeft();

    await page.click('#clear-region');
    await page.click('#save');
    await eventually(() => page.$eval('#save-progress progress', (bar) => bar.value), (share) => share > 0);
    await page.click('#save-progress button');
    await page.waitForSelector('#save[aria-disabled=false]');
    assert.equal(await player.text('#failure'), '');
  },

  async 'a browser with no storage still saves'() {
    const { createSpoolOfBlobs } = await import('../../web/player/spool.js');
    const wanted = Uint8Array.from({ length: 13e6 }, (_, i) => i % 251);
    const spool = createSpoolOfBlobs();
    spool.write(new Uint8Array(80), 0);
    for (let position = 80; position < wanted.length; position += 99991) spool.write(wanted.subarray(position, position + 99991), position);
    spool.write(wanted.subarray(0, 80), 0);

    assert.ok(Buffer.from(await (await spool.finish()).arrayBuffer()).equals(wanted));
  },

  async 'a phone turns the head, and the page fits it'(player) {
    const { page, devTools } = player;
    await devTools.send('Emulation.setTouchEmulationEnabled', { enabled: true });
    await page.setViewportSize({ width: 390, height: 760 });
    await page.reload();
    await page.waitForSelector('body.ready');
    await player.play(writeWave(at('centre.wav'), [1], 20));

    const hold = (alpha, beta) => devTools.send('DeviceOrientation.setDeviceOrientationOverride', { alpha, beta, gamma: 0 });
    await hold(200, 60);
    await page.click('#orientation');
    await player.untilText('#tracker', /live/);
    await hold(260, 70);
    await player.untilText('#pose', /^Yaw 60° · Pitch 10° · Roll 0°$/);
    await player.untilOnRight();
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 390));
  },

  async 'a browser is told what it lacks'() {
    const player = await openPlayer(context, host.url, () => {
      delete window.AudioWorkletNode;
      WebAssembly.validate = () => false;
    });
    assert.match(await player.text('#failure'), /lacks WebAssembly SIMD and AudioWorklet, which/);
    await player.page.close();
  },
};

const host = await serveFolder(folder);
const context = await launch();
for (const [name, run] of Object.entries(CASES).filter(([key]) => new RegExp(pattern).test(key))) {
  const player = await openPlayer(context, host.url);
  try {
    const outcome = await run(player);
    assert.deepEqual(player.faults, []);
    console.log(`${outcome ?? 'ok'}: ${name}`);
  } catch (error) {
    console.log(`FAILED: ${name}\n${error.stack}\n${player.faults}\nThe panel says: ${await player.page.innerText('#panel')}`);
    process.exitCode = 1;
  }
  await player.page.close();
}

await context.close();
host.close();
rmSync(work, { recursive: true });
