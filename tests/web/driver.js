// Serves the player's folder as a plain host would, and drives it in Chromium as a user would.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, normalize } from 'node:path';
import { chromium } from 'playwright-core';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

// The folder must work wherever it is put.
const PREFIX = '/some/where/';

const WAIT_MS = Number(process.env.PINNA_WAIT_MS ?? 90000);

/** It sends no header but a few types. `served` gathers each file's bytes, by its name. */
export async function serveFolder(folder) {
  const served = new Map();
  const server = createServer(async (request, response) => {
    const name = normalize(request.url).replace(PREFIX, '') || 'index.html';
    const bytes = await readFile(join(folder, name)).catch(() => null);
    if (bytes) served.set(name, bytes);
    response.writeHead(bytes ? 200 : 404, { 'Content-Type': TYPES[extname(name)] ?? 'application/octet-stream' });
    response.end(bytes);
  });

  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  return { url: `http://127.0.0.1:${server.address().port}${PREFIX}`, served, close: () => server.close() };
}

/** With a profile on disk, as users have. An empty name makes a temporary one. */
export const launch = (options = {}) => chromium.launchPersistentContext('', {
  executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
  viewport: { width: 1280, height: 720 },
  args: ['--autoplay-policy=no-user-gesture-required'],
  ...options,
});

// In the page: whatever an audio thread's node sends to the output is also metered.
function tapOutput() {
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (this instanceof AudioWorkletNode && target instanceof AudioDestinationNode) {
      const splitter = connect.call(this, new ChannelSplitterNode(this.context, { numberOfOutputs: 2 }));
      window.ears = [0, 1].map((ear) => connect.call(splitter, new AnalyserNode(this.context, { fftSize: 4096 }), ear));
    }
    return connect.call(this, target, ...rest);
  };
}

export async function eventually(look, holds) {
  const lastAt = Date.now() + WAIT_MS;
  for (;;) {
    const seen = await look();
    if (holds(seen)) return seen;
    assert.ok(Date.now() < lastAt, `${JSON.stringify(seen)} never came to satisfy ${holds}`);
    await new Promise((done) => setTimeout(done, 40));
  }
}

export async function openPlayer(context, url, prepare = tapOutput) {
  const page = await context.newPage();
  const faults = [];
  page.setDefaultTimeout(WAIT_MS);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => /^(blob:)?http:\/\/127\.0\.0\.1:|^data:/.test(request.url()) || faults.push(request.url()));
  await page.addInitScript(prepare);
  await page.goto(url);
  await page.waitForSelector('body.ready, body.unable');
  const devTools = await context.newCDPSession(page);

  const player = {
    page,
    devTools,
    faults,
    text: (selector) => page.textContent(selector),
    untilText: (selector, pattern) => eventually(() => player.text(selector), (text) => pattern.test(text)),

    async drop(...files) {
      const data = { items: [], files, dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop']) await devTools.send('Input.dispatchDragEvent', { type, x: 200, y: 300, data });
    },

    async play(...files) {
      await player.drop(...files);
      const name = files[0].replace(/^.*\//, '');
      const [, failure] = await eventually(() => Promise.all(['#title', '#failure'].map(player.text)), ([title, cause]) => title === name || cause);
      assert.equal(failure, '');
    },

    async choose(button, file) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click(button)]);
      await chooser.setFiles(file);
    },

    async save(path) {
      const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
      await download.saveAs(path);
      return download.suggestedFilename();
    },

    /** The two ears' levels, as the audio thread plays them. */
    levelsDb: () => page.evaluate(() => window.ears.map((ear) => {
      const samples = new Float32Array(ear.fftSize);
      ear.getFloatTimeDomainData(samples);
      return 10 * Math.log10(samples.reduce((sum, sample) => sum + sample * sample, 1e-20) / samples.length);
    })),

    untilOnLeft: () => eventually(player.levelsDb, ([left, right]) => left > -60 && left > right + 3),
    untilOnRight: () => eventually(player.levelsDb, ([left, right]) => right > -60 && right > left + 3),
  };
  return player;
}
