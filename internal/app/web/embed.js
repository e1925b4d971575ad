// Copies the libraries that the pages load into engraver/, for the build to embed.
// A browser cannot find a package by name, so each import is pointed at its neighbour.

import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';

/** @param {string} path */
const read = (path) => readFileSync(path, 'utf8');
/** @param {string} name */
const fileOf = (name) => `${name.replace('@', '').replace('/', '-')}.mjs`;

for (const [path, { dev }] of Object.entries(JSON.parse(read('package-lock.json')).packages)) {
  const name = path.replace('node_modules/', '');
  if (dev || !name || name === 'verovio') continue;
  const source = read(`${path}/${JSON.parse(read(`${path}/package.json`)).exports.import}`);
  writeFileSync(`engraver/${fileOf(name)}`, source.replace(/^((?:import|export) .* from )['"](.+)['"]/gm, (_, start, other) => `${start}'./${fileOf(other)}'`));
}
for (const file of ['verovio-module.mjs', 'verovio.mjs']) copyFileSync(`node_modules/verovio/dist/${file}`, `engraver/${file}`);
