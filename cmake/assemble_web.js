// assemble_web.js PROGRAM_FOLDER HRTF FOLDER: fills the browser player's folder. scripts/build-web runs it.
import { copyFileSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { argv } from 'node:process';
import { gzipSync } from 'node:zlib';
import * as h5wasm from 'h5wasm/node';
import { unpackSofa } from '../web/player/sofa.js';

const [programFolder, hrtfPath, folder] = argv.slice(2);
const playerFolder = join(folder, 'player');

// What is built into the program, and the package of the default HRTF.
const PACKAGES = [
  'emscripten', 'libebur128-dev', 'libexpat1-dev', 'libjansson-dev', 'libmysofa1', 'libqhull-dev', 'libsndfile1-dev',
  'libsoxr-dev', 'libyaml-dev', 'zlib1g-dev',
];

// These are the server's back end and its start, and a file that holds only types.
const NOT_FOR_PLAYER = ['server.js', 'main.js', 'backend.js'];

function copyFiles(from, to, isWanted) {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from).filter(isWanted)) copyFileSync(join(from, name), join(to, name));
}

function replaceOnce(text, old, replacement) {
  if (text.split(old).length !== 2) throw new Error(`web/index.html must have ${old} once`);
  return text.replace(old, () => replacement);
}

// It is the page of "pinna play --ui", with another start and the panel. Its policy allows no other site.
function writePage() {
  const policy = "default-src 'self' blob: data:; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'";
  const head = [
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    '<link rel="stylesheet" href="player/player.css">',
    '<script type="module" src="player/main.js"></script>',
  ];

  let page = readFileSync('web/index.html', 'utf8');
  page = replaceOnce(page, '<script type="module" src="main.js"></script>', head.join('\n'));
  page = replaceOnce(page, '<main>', `${readFileSync('web/player/panel.html', 'utf8')}\n<main>`);
  writeFileSync(join(folder, 'index.html'), page);
}

async function writeHrtf() {
  const unpacked = await unpackSofa(h5wasm, readFileSync(hrtfPath));
  if (!unpacked) throw new Error(`${hrtfPath} is not a SOFA file`);

  writeFileSync(join(playerFolder, 'hrtf.bin'), gzipSync(await unpacked.arrayBuffer()));
  writeFileSync(join(playerFolder, 'build.json'), JSON.stringify({ hrtfPath }));
}

function writeLicences() {
  const files = [
    ['Pinna', 'LICENSE'],
    ['h5wasm and HDF5', 'node_modules/h5wasm/LICENSE.txt'],
    ...PACKAGES.map((name) => [name, `/usr/share/doc/${name}/copyright`]),
  ];
  const sections = files.map(([name, path]) => `======== ${name} ========\n\n${readFileSync(path, 'utf8')}\n`);
  writeFileSync(join(folder, 'licences.txt'), sections.join(''));
}

copyFiles('web', folder, (name) => /\.(js|css|svg)$/.test(name) && !NOT_FOR_PLAYER.includes(name));
copyFiles('web/player', playerFolder, (name) => /\.(js|css)$/.test(name));
copyFiles('node_modules/h5wasm/dist/esm', join(playerFolder, 'h5wasm'), (name) => name.startsWith('hdf5_'));
copyFileSync(join(programFolder, 'pinna.js'), join(playerFolder, 'pinna.js'));
writeFileSync(join(playerFolder, 'program.bin'), gzipSync(readFileSync(join(programFolder, 'pinna.wasm'))));
writePage();
await writeHrtf();
writeLicences();
