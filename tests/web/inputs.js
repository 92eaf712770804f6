// The files that the browser player's tests make, and the way in which they compare renders.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';

const RATE_HZ = 48000;

/** Seeded noise of 16 bits. Each channel has it at its own gain. */
function noise(gains, seconds, rateHz) {
  const samples = new Int16Array(gains.length * seconds * rateHz);
  let seed = 1;
  for (let i = 0; i < samples.length; i++) {
    seed = (seed * 48271) % 2147483647;
    samples[i] = gains[i % gains.length] * ((seed % 8001) - 4000);
  }
  return Buffer.from(samples.buffer);
}

const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
const chunk = (name, bytes) => Buffer.concat([Buffer.from(name), word(bytes.length), bytes]);

function formatChunk(channels, rateHz) {
  const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  return chunk('fmt ', Buffer.concat([shorts(1, channels), word(rateHz), word(2 * channels * rateHz), shorts(2 * channels, 16)]));
}

export function writeWave(path, gains, seconds, rateHz = RATE_HZ) {
  const parts = [Buffer.from('WAVE'), formatChunk(gains.length, rateHz), chunk('data', noise(gains, seconds, rateHz))];
  writeFileSync(path, chunk('RIFF', Buffer.concat(parts)));
  return path;
}

/** A stereo RF64 file of 5 GB that takes no room. It is silent but for its last 10 s, which are on the left. */
export function writeHugeWave(path) {
  const dataBytes = 5e9;
  const sizes = BigUint64Array.of(BigInt(dataBytes + 72), BigInt(dataBytes), BigInt(dataBytes / 4));
  const header = Buffer.concat([
    Buffer.from('RF64'), word(-1), Buffer.from('WAVE'), chunk('ds64', Buffer.concat([Buffer.from(sizes.buffer), word(0)])),
    formatChunk(2, RATE_HZ), Buffer.from('data'), word(-1),
  ]);
  const ending = noise([1, 0], 10, RATE_HZ);

  writeFileSync(path, header);
  truncateSync(path, header.length + dataBytes - ending.length);
  writeFileSync(path, ending, { flag: 'a' });
  return path;
}

/** Two objects of noise: the first on the left, and the second on the right. Gives the set's three files. */
export function writeAtmosSet(path, seconds) {
  const name = basename(path);
  writeFileSync(path, `version: 0.5.1
presentations:
  - type: home
    metadata: ${name}.metadata
    audio: ${name}.audio
    offset: 0.0
    fps: 24
    objects:
      - ID: 10
      - ID: 11
`);

  const event = (id, x) => `  - ID: ${id}\n    samplePos: 0\n    active: true\n    pos: [${x}, 0, 0]\n    gain: 0\n    binauralRenderMode: near\n`;
  writeFileSync(`${path}.metadata`, `sampleRate: ${RATE_HZ}\nevents:\n${event(10, -1)}${event(11, 1)}`);

  // Core Audio Format, which is big-endian.
  const samples = noise([1, 1], seconds, RATE_HZ).swap16();
  const header = Buffer.alloc(68);
  header.write('caff\0\x01\0\0desc');
  header.writeBigUInt64BE(32n, 12);
  header.writeDoubleBE(RATE_HZ, 20);
  header.write('lpcm', 28);
  [0, 4, 1, 2, 16].forEach((value, i) => header.writeUInt32BE(value, 32 + 4 * i));
  header.write('data', 52);
  header.writeBigUInt64BE(BigInt(samples.length + 4), 56);
  writeFileSync(`${path}.audio`, Buffer.concat([header, samples]));

  return [path, `${path}.metadata`, `${path}.audio`];
}

/**
 * Ears that are nothing like the default’s: each is one impulse, which is louder and earlier on the near side. Their
 * grid is regular and fine, so that its triangles depend on the last bits of many sines, and neighbours differ.
 */
export function writeSofa(path) {
  const taps = 64;
  const positions = [];
  const responses = [];
  for (let elevation = -60; elevation <= 60; elevation += 15) {
    for (let azimuth = 0; azimuth < 360; azimuth += 2.5) {
      const leftward = Math.sin((azimuth * Math.PI) / 180) * Math.cos((elevation * Math.PI) / 180);
      positions.push(azimuth, elevation, 1.5);
      for (const nearness of [leftward, -leftward]) {
        const height = (0.6 + 0.35 * nearness) * (1 + 0.4 * Math.sin(positions.length ** 2));
        responses.push(...Array.from({ length: taps }, (_, tap) => (tap === Math.round(24 - 14 * nearness) ? height : 0)));
      }
    }
  }

  const description = `netcdf ears {
dimensions: I = 1; C = 3; R = 2; N = ${taps}; M = ${positions.length / 3};
variables:
  double SourcePosition(M, C); SourcePosition:Type = "spherical"; SourcePosition:Units = "degree, degree, metre";
  double Data.IR(M, R, N); double Data.SamplingRate(I); double Data.Delay(I, R);
  :Conventions = "SOFA"; :SOFAConventions = "SimpleFreeFieldHRIR"; :DataType = "FIR";
data: SourcePosition = ${positions}; Data.IR = ${responses}; Data.SamplingRate = ${RATE_HZ}; Data.Delay = 0, 0;
}`;
  execFileSync('ncgen', ['-k', 'nc4', '-o', path], { input: description });
  return path;
}

/** The samples of a WAV file of floats or of 24 bits. Its sizes must be true. */
function readWave(path) {
  const file = readFileSync(path);
  assert.equal(file.readUInt32LE(4), file.length - 8);

  const chunks = {};
  for (let at = 12; at < file.length;) {
    const bytes = file.readUInt32LE(at + 4);
    chunks[file.toString('latin1', at, at + 4)] = file.subarray(at + 8, at + 8 + bytes);
    at += 8 + bytes + (bytes % 2);
  }

  const sampleBytes = chunks['fmt '].readUInt16LE(14) / 8;
  const sampleAt = (at) => (sampleBytes === 4 ? chunks.data.readFloatLE(at) : chunks.data.readIntLE(at, 3) / 2 ** 23);
  return Float32Array.from({ length: chunks.data.length / sampleBytes }, (_, i) => sampleAt(i * sampleBytes));
}

export function differenceDb(path, wantedPath) {
  const [got, wanted] = [path, wantedPath].map(readWave);
  assert.equal(got.length, wanted.length);

  const energy = wanted.reduce((sum, sample) => sum + sample ** 2, 0);
  const error = wanted.reduce((sum, sample, i) => sum + (sample - got[i]) ** 2, 0);
  return 10 * Math.log10(error / energy);
}
