// What the tests of the page share. Each is run as "node TEST.js URL CHROMIUM".
import assert from 'node:assert/strict';
import { chromium } from 'playwright-core';

export const DESKTOP = { viewport: { width: 1280, height: 720 } };
export const PHONE = { viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true };

const PATIENCE_MS = 60000;
const [url, executablePath] = process.argv.slice(2);

export const read = async (route) => (await fetch(url + route)).json();

// Waits until something holds of the player, or of the page.
export async function eventually(look, holds) {
  let seen;
  for (const began = Date.now(); Date.now() - began < PATIENCE_MS;) {
    seen = await look();
    if (holds(seen)) return seen;
    await new Promise((done) => setTimeout(done, 25));
  }
  return assert.fail(`${holds} never held: ${JSON.stringify(seen)?.slice(0, 2000)}`);
}

export const until = (holds) => eventually(() => read('state'), holds);
export const untilText = (locator, pattern) => eventually(() => locator.textContent(), (text) => pattern.test(text));
export const untilAttribute = (locator, name, value) => eventually(() => locator.getAttribute(name), (seen) => seen === value);

// `use` gets a function that opens the page. An error in it, or a request to another site, fails the test.
export async function inBrowser(use) {
  const browser = await chromium.launch({ executablePath });
  const complaints = [];

  async function open(screen) {
    const page = await browser.newPage(screen);
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('request', (request) => request.url().startsWith(url) || complaints.push(request.url()));
    await page.goto(url);
    await untilText(page.locator('#track-count'), /of \d+ silent/);
    return page;
  }

  try {
    await use(open);
    assert.deepEqual(complaints, []);
  } finally {
    await browser.close();
  }
}

// Nothing is wider than the screen, and each control is large enough for a finger and covers no other.
export async function assertFitsPhone(page) {
  const faults = await page.evaluate(() => {
    const found = document.documentElement.scrollWidth > 390 ? ['the page is too wide'] : [];

    for (const part of ['header, main', 'footer']) {
      const boxes = [...document.querySelectorAll(`:is(${part}) :is(button, select, input, canvas, .legend)`)]
        .map((element) => ({ name: element.id || element.className, box: element.getBoundingClientRect() }))
        .filter(({ box }) => box.width > 0);

      boxes.forEach(({ name, box }, index) => {
        if (name !== 'legend' && Math.min(box.width, box.height) < 40) found.push(`${name} is too small`);
        const covered = boxes.slice(0, index).find(({ box: other }) => other.left < box.right - 1
          && box.left < other.right - 1 && other.top < box.bottom - 1 && box.top < other.bottom - 1);
        if (covered) found.push(`${name} covers ${covered.name}`);
      });
    }

    const { top, bottom } = document.querySelector('footer').getBoundingClientRect();
    if (top < innerHeight / 2 || bottom > innerHeight + 1) found.push('the transport is out of place');
    return found;
  });
  assert.deepEqual(faults, []);
}
