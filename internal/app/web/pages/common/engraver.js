// Turns MusicXML into SVG elements.

/** @typedef {{xml: string, page: number}} Excerpt */

const worker = new Worker(new URL('engraver-worker.js', import.meta.url), { type: 'module' });

/**
 * Returns one page of a document whose pages are marked in it.
 * @param {Excerpt} excerpt
 * @param {number} width staff spaces
 */
export async function engrave(excerpt, width) {
  return pictureOf((await askWorker({ ...excerpt, width }))[0] ?? '');
}

/**
 * Returns all the pages of a whole score, with its lines broken by Verovio.
 * @param {string} xml
 * @param {number} width staff spaces
 */
export async function engraveAll(xml, width) {
  return (await askWorker({ xml, width })).map(pictureOf);
}

/** @param {{xml: string, page?: number, width: number}} job */
async function askWorker(job) {
  const { port1, port2 } = new MessageChannel();
  /** @type {{svgs: string[], error?: string}} */
  const { svgs, error } = await new Promise((resolve) => {
    port1.onmessage = (event) => resolve(event.data);
    worker.postMessage(job, [port2]);
  });
  port1.close();
  if (error) throw new Error(error);
  return svgs;
}

/** @param {string} svg */
function pictureOf(svg) {
  adoptFont(svg);
  // The page's policy forbids inline styles; engraving.css has the rules instead.
  const plain = svg.replace(/<style[^]*?<\/style>/g, '').replace(/ style="[^"]*"/g, '');
  const picture = new DOMParser().parseFromString(plain, 'image/svg+xml').documentElement;
  if (!(picture instanceof SVGSVGElement)) throw new Error('Verovio gave no picture');
  return picture;
}

/**
 * Takes up the font that Verovio embeds for music signs inside text, such as a tempo mark's note.
 * @param {string} svg
 */
function adoptFont(svg) {
  if (document.fonts.size > 0) return;
  const [, family, base64] = /font-family: *'(\w+)';\s*src: *url\([^,]*,([^)]*)\)/.exec(svg) ?? [];
  if (!family || !base64) return;
  document.fonts.add(new FontFace(family, Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))));
}
