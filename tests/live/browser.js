// browser.js CHROMIUM: a listener's hands and eyes. Each line of input is a verb and its arguments,
// with tabs between. It answers each with one line, which starts with "!" after a failure.
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';

const browser = await chromium.launch({ executablePath: process.argv[2] });
const page = await browser.newPage({ viewport: { width: 820, height: 1100 }, hasTouch: true });
page.setDefaultTimeout(60000);

// A request that fails is no fault, since the tests kill the server.
let fault = '';
page.on('pageerror', (error) => (fault = error.message));
page.on('console', (message) => {
  if (message.type() === 'error' && !message.text().startsWith('Failed to load resource')) fault = message.text();
});

// Playwright's own waits and clicks are careful, and too slow for so many.
const found = (selector) => page.waitForFunction((wanted) => document.querySelector(wanted), selector, { polling: 10 });

async function touch(selector, across = 0.5, down = 0.5) {
  const box = await (await found(`${selector}:not(:disabled)`)).boundingBox();
  await page.touchscreen.tap(box.x + box.width * across, box.y + box.height * down);
}

const VERBS = {
  open: (url) => page.goto(url),
  reload: () => page.reload(),
  touch,
  click: (selector) => page.click(selector),
  keys: async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  },
  // Presses 1, 2 and 3 at once, and End when the server has answered only the first two.
  rush: () =>
    page.evaluate(async () => {
      const { fetchState } = await import('/api.js');
      const press = (key) => document.dispatchEvent(new KeyboardEvent('keydown', { key }));
      ['1', '2'].forEach(press);
      const twoAnswered = fetchState();
      press('3');
      await twoAnswered;
      press('End');
    }),
  // A short sound may have ended by now, so this goes by the server's word.
  played: async () => {
    await page.evaluate(async () => {
      const { fetchState } = await import('/api.js');
      while ((await fetchState()).playing !== null);
    });
    await found('.play.heard[aria-pressed=false]');
  },
  find: async (selector) => (await found(selector)).evaluate((element) => (element.matches('input') ? element.value : element.textContent)),
  await: (selector, words) =>
    page.waitForFunction(([where, what]) => document.querySelector(where)?.textContent.includes(what), [selector, words], { polling: 10 }),
};

for await (const line of createInterface({ input: process.stdin })) {
  const [verb, ...values] = line.split('\t');
  try {
    const result = await VERBS[verb](...values);
    if (fault) throw new Error(fault);
    console.log(typeof result === 'string' ? result.replace(/\s+/g, ' ') : '');
  } catch (error) {
    console.log(`!${error.message} The page says: ${await page.innerText('body')}`.replace(/\s+/g, ' '));
  }
}
await browser.close();
