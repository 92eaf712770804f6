// The page of 128 live inputs, which have no timeline, on a phone.
import assert from 'node:assert/strict';
import { PHONE, assertFitsPhone, eventually, inBrowser, until, untilText } from './page_driver.js';

await inBrowser(async (open) => {
  const page = await open(PHONE);
  await assertFitsPhone(page);
  await untilText(page.locator('#transport-note'), /no timeline/);
  assert.equal(await page.locator('#play:visible, #loop:visible, #waveform:visible, #render:visible').count(), 0);

  // The player would refuse these, and the browser would log that.
  for (const key of ['Space', 'l', 'ArrowRight', 'i', 'x']) await page.keyboard.press(key);

  await page.locator('#tracks .solo').first().press('End');
  await page.keyboard.press('Enter');
  await until((state) => state.tracks[127].solo);
  const [focused, transport] = await Promise.all([':focus', 'footer'].map((selector) => page.locator(selector).boundingBox()));
  assert.ok(focused.y + focused.height <= transport.y, 'the transport leaves the focus in sight');

  await page.keyboard.press('h');
  await eventually(() => page.locator('#tracks li:visible').count(), (count) => count === 1);
});
