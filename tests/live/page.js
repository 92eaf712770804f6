// Uses the page of a master as a listener would, and asks the player what has changed.
// The master lasts 8 s, and only the first two of its 13 tracks have sound.
import assert from 'node:assert/strict';
import {
  DESKTOP, PHONE, assertFitsPhone, eventually, inBrowser, read, until, untilAttribute, untilText,
} from './page_driver.js';

const LENGTH_S = 8;
const HOSTILE_NAME = '<img src=x onerror="window.ran=1">';

const isNear = (value, wanted) => Math.abs(value - wanted) < 0.05;
const isSettled = (state) => !state.switching && state.match !== 'measuring';
const pictureOf = (canvas) => canvas.evaluate((element) => element.toDataURL());

async function namesStayText(page) {
  assert.equal(await page.locator('#tracks .name').first().textContent(), HOSTILE_NAME);
  assert.equal(await page.locator('#title').textContent(), '<b>master.wav');
  assert.deepEqual(await page.locator('#hrtf option').allTextContents(), ['<b>toy.sofa', 'Plain sphere']);
  assert.match(await page.locator('#render-options').textContent(), /--hrtf '<b>toy.sofa'/);
  assert.equal(await page.locator('img, b').count(), 0);
  assert.equal(await page.evaluate(() => window.ran), undefined);
}

async function spaceWorksWhereverTheFocusIs(page) {
  const silent = await pictureOf(page.locator('#room'));
  await page.keyboard.press('l');
  await page.locator('#tracks .solo').first().press('Space');
  await until((state) => state.loop && !state.paused && state.tracks[0].level_db > -30);
  await eventually(() => pictureOf(page.locator('#room')), (picture) => picture !== silent);
  await untilText(page.locator('#momentary'), /^−\d\d\.\d$/);
  await untilText(page.locator('#highest-0'), /^−\d+\.\d$/);

  let isPaused = false;
  for (const selector of ['#room-choice', '#volume', '#region-start']) {
    isPaused = !isPaused;
    await page.locator(selector).press('Space');
    await until((state) => state.paused === isPaused);
  }
  assert.equal((await read('state')).tracks[0].solo, false);
  assert.equal(await page.locator('#region-start').inputValue(), '');
}

async function theWaveformSeeksAndLoops(page) {
  const { x, y, width, height } = await page.locator('#waveform').boundingBox();
  const moveTo = (timeS) => page.mouse.move(x + (width * timeS) / LENGTH_S, y + height / 2, { steps: 2 });
  async function drag(fromS, toS) {
    await moveTo(fromS);
    await page.mouse.down();
    await moveTo(toS);
    await page.mouse.up();
  }

  await drag(1, 1);
  await until((state) => isNear(state.position_s, 1));
  await untilText(page.locator('#timecode'), /^01:00:0[01]/);
  await page.keyboard.press('ArrowRight');
  await until((state) => isNear(state.position_s, 6));

  await drag(4, 2);
  await until(({ region_s: region, position_s: at }) => region && isNear(region[0], 2) && isNear(region[1], 4) && isNear(at, 2));
  await drag(4, 5);
  await until(({ region_s: region }) => isNear(region[0], 2) && isNear(region[1], 5));
  await eventually(() => page.locator('#region-end').inputValue(), (text) => /^0:0(4\.9|5\.0)/.test(text));

  const start = page.locator('#region-start');
  await start.fill('1;5');
  await start.press('Enter');
  await untilAttribute(start, 'aria-invalid', 'true');
  await start.fill('0:01,25');
  await start.press('Enter');
  await until(({ region_s: region }) => region[0] === 1.25 && isNear(region[1], 5));

  await page.locator('#waveform').press('x');
  await until((state) => state.region_s === null);
  await untilAttribute(page.locator('#clear-region'), 'aria-disabled', 'true');
  await page.keyboard.press('i');
  await until(({ region_s: region }) => region && isNear(region[0], 2) && region[1] === LENGTH_S);
}

async function theKeyboardWorksTheTracks(page) {
  await untilText(page.locator('#track-count'), /11 of 13 silent/);
  await page.locator('#clear-solos').focus();
  for (const key of ['Tab', 'Tab', 'Enter', 'Tab', 'ArrowDown', 'Enter', 'Shift+Tab', 'Shift+Tab', 'ArrowDown']) {
    await page.keyboard.press(key);
  }
  await until((state) => state.tracks[0].mute && state.tracks[1].solo);
  await eventually(() => read('scene'), (scene) => scene.tracks[1].binaural_mode === 'off');
  await untilText(page.locator('#render-options'), /--solo 2 --mute 1 --track-mode 2=off/);

  for (const name of ['Clear solos', 'Clear mutes', 'Reset modes', 'Hide silent']) {
    await page.getByRole('button', { name }).click();
  }
  await until((state) => !state.tracks[0].mute && !state.tracks[1].solo);
  await eventually(() => read('scene'), (scene) => scene.tracks[1].binaural_mode === 'unset');
  await eventually(() => page.locator('#tracks li:visible').count(), (count) => count === 2);
}

async function theHeadAndTheVolumeTurn(page) {
  await page.locator('#room').press('ArrowLeft');
  await until((state) => state.head[0] === 5);

  const room = await page.locator('#room').boundingBox();
  await page.mouse.move(room.x + room.width / 2, room.y + room.height / 4);
  await page.mouse.down();
  await page.mouse.move(room.x + room.width * 0.9, room.y + room.height / 2, { steps: 5 });
  await page.mouse.up();
  await until((state) => state.head[0] < -45);
  await page.keyboard.press('r');
  await until((state) => state.head[0] === 0);

  await page.locator('#volume').fill('-12');
  await page.keyboard.press('-');
  await until((state) => state.volume_db === -14);
}

async function twoSoundsSurviveAReload(page) {
  await page.locator('#method').press('b');
  await page.selectOption('#hrtf', { label: 'Plain sphere' });
  await page.locator('#blend').fill('0');
  await untilText(page.locator('#hrtf-note'), /No effect with blend 0/);
  await page.locator('#blend').fill('0.5');
  const matched = await until((state) => state.chosen.hrtf === 1 && state.blend === 0.5 && isSettled(state));
  assert.equal(matched.match, 'matched');
  assert.notEqual(matched.trim_db, 0);

  await page.reload();
  await untilText(page.locator('#slot-1[aria-pressed="true"]'), /Plain sphere · Blend\s50%\s+[+−]\d+\.\d dB/);
  assert.equal(await page.locator('#tracks li:visible').count(), 2);
  await page.click('#slot-0');
  await until((state) => state.chosen.hrtf === 0 && state.blend === 1 && state.trim_db === 0 && isSettled(state));
  await page.getByRole('switch', { name: 'Match loudness' }).press('Enter');
  await until((state) => state.match === 'off');
}

async function aPhoneHasTheSameDesk(phone, page) {
  await assertFitsPhone(phone);
  await phone.locator('#pocket-slot-1').tap();
  await until((state) => state.slot === 1 && state.blend === 0.5);
  await untilAttribute(page.locator('#slot-1'), 'aria-pressed', 'true');

  await phone.locator('#waveform').tap();
  await until((state) => isNear(state.position_s, LENGTH_S / 2));
  await phone.getByRole('button', { name: 'Solo track 13' }).tap();
  await until((state) => state.tracks[12].solo);
  await assertFitsPhone(phone);
}

await inBrowser(async (open) => {
  const page = await open(DESKTOP);
  await namesStayText(page);
  await spaceWorksWhereverTheFocusIs(page);
  await theWaveformSeeksAndLoops(page);
  await theKeyboardWorksTheTracks(page);
  await theHeadAndTheVolumeTurn(page);
  await twoSoundsSurviveAReload(page);
  await aPhoneHasTheSameDesk(await open(PHONE), page);
});
