// Runs Verovio away from the page, so that engraving never holds up playback.

/** Verovio's page is measured in these, to a staff space. */
const UNITS_PER_SPACE = 18;

const OPTIONS = {
  inputFrom: 'musicxml',
  adjustPageHeight: true,
  minLastJustification: 0,
  header: 'none',
  footer: 'none',
  pageMarginLeft: 30,
  pageMarginRight: 4,
  pageMarginTop: 20,
  pageMarginBottom: 10,
  spacingStaff: 10,
  lyricSize: 3.2, // the names of notes
  svgViewBox: true,
  svgHtml5: true,
  svgFormatRaw: true,
};

const toolkit = start();

async function start() {
  // These two are fetched by make, so they are named in a way that the type checker does not follow.
  const [wasm, wrapper] = await Promise.all(
    ['verovio-module', 'verovio'].map((name) => import(`../../engraver/${name}.mjs`)),
  );
  const module = await wasm.default();
  wrapper.enableLog(wrapper.LOG_OFF, module);
  return new wrapper.VerovioToolkit(module);
}

/** @param {MessageEvent<{xml: string, page?: number, width: number}>} event */
async function engrave({ data: { xml, page, width }, ports: [reply] }) {
  try {
    const verovio = await toolkit;
    verovio.setOptions({ ...OPTIONS, breaks: page ? 'encoded' : 'auto', pageWidth: Math.round(width * UNITS_PER_SPACE) });
    if (!verovio.loadData(xml)) throw new Error('Verovio could not read it');
    const pages = page ? [page] : Array.from({ length: verovio.getPageCount() }, (_, i) => i + 1);
    reply?.postMessage({ svgs: pages.map((number) => verovio.renderToSVG(number)) });
  } catch (error) {
    reply?.postMessage({ error: String(error) });
  }
}

addEventListener('message', engrave);
