// page.js URL CHROMIUM: uses the page as a listener would, and asks the player what has changed.
import assert from 'node:assert/strict';
import { chromium } from 'playwright-core';

const [url, executablePath] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
const complaints = [];
page.on('pageerror', (error) => complaints.push(error.message));
page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
page.on('request', (request) => request.url().startsWith(url) || complaints.push(request.url()));

async function until(holds) {
  let state;
  for (let tries = 0; tries < 600; tries++) {
    state = await (await page.request.get(`${url}state`)).json();
    if (holds(state)) return page.waitForTimeout(150);
    await page.waitForTimeout(50);
  }
  assert.fail(`${holds} never held: ${JSON.stringify(state)}`);
}

try {
  await page.goto(url);
  assert.equal(await page.locator('#tracks .name').first().textContent(), '<img src=x onerror="window.ran=1">');
  assert.equal(await page.locator('#title').textContent(), '<b>two.wav');
  assert.equal(await page.locator('img, b').count(), 0);
  assert.equal(await page.evaluate(() => window.ran), undefined);

  const silent = await page.locator('#room').screenshot();
  await page.keyboard.press('l');
  await page.keyboard.press('Space');
  await until((state) => state.loop && !state.paused && state.tracks[0].level_db > -30);
  assert.ok(!silent.equals(await page.locator('#room').screenshot()), 'sound lights the objects');
  await page.keyboard.press('Space');
  await until((state) => state.paused);
  await page.keyboard.press('ArrowRight');
  await until((state) => state.position_s > 5);

  await page.getByLabel('solo track 2').press('Enter');
  await page.getByLabel('mute track 1').click();
  await until((state) => state.tracks[1].solo && state.tracks[0].mute);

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

  await page.keyboard.press('b');
  await page.selectOption('#hrtf', { label: 'sphere' });
  await page.selectOption('#method', { label: 'speakers' });
  await page.locator('#blend').fill('0.5');
  await until((state) => state.chosen.hrtf === 1 && state.chosen.method === 1 && state.blend === 0.5 && !state.switching);
  await page.click('#slot-0');
  await until((state) => state.chosen.hrtf === 0 && state.chosen.method === 0 && state.blend === 1);
  assert.deepEqual(complaints, []);
} finally {
  await browser.close();
}
