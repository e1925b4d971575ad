// Turns one line's MusicXML into an SVG element.

/** @typedef {{xml: string, page: number}} Excerpt */

const worker = new Worker(new URL('engraver-worker.js', import.meta.url), { type: 'module' });

/**
 * @param {Excerpt} excerpt
 * @param {number} width staff spaces
 */
export async function engrave(excerpt, width) {
  const { port1, port2 } = new MessageChannel();
  /** @type {{svg: string, error?: string}} */
  const { svg, error } = await new Promise((resolve) => {
    port1.onmessage = (event) => resolve(event.data);
    worker.postMessage({ ...excerpt, width }, [port2]);
  });
  port1.close();
  if (error) throw new Error(error);
  adoptFont(svg);
  // The page's policy forbids inline styles; review.css has the rules instead.
  const plain = svg.replace(/<style[^]*?<\/style>/g, '').replace(/ style="[^"]*"/g, '');
  const picture = new DOMParser().parseFromString(plain, 'image/svg+xml').documentElement;
  if (!(picture instanceof SVGSVGElement)) throw new Error('Verovio gave no picture');
  return picture;
}

/** A bar with the commonest signs: a chord, beams, a rest and a tempo mark. */
const SAMPLE = `<score-partwise version="4.0"><part-list><score-part id="P"><part-name/></score-part></part-list><part id="P">
<measure number="1"><attributes><divisions>2</divisions><key><fifths>1</fifths></key><time><beats>2</beats><beat-type>4</beat-type></time>
<staves>2</staves><clef number="1"><sign>G</sign><line>2</line></clef><clef number="2"><sign>F</sign><line>4</line></clef></attributes>
<direction><direction-type><metronome><beat-unit>quarter</beat-unit><per-minute>90</per-minute></metronome></direction-type></direction>
<note><pitch><step>C</step><octave>4</octave></pitch><duration>1</duration><type>eighth</type><beam number="1">begin</beam></note>
<note><chord/><pitch><step>E</step><octave>4</octave></pitch><duration>1</duration><type>eighth</type></note>
<note><pitch><step>F</step><octave>4</octave></pitch><duration>1</duration><type>eighth</type><accidental>natural</accidental><beam number="1">end</beam></note>
<note><rest/><duration>2</duration><type>quarter</type></note></measure></part></score-partwise>`;

/** A browser compiles the engraver as it first runs, which is better done while there is a wait anyway. */
export function warmUp() {
  const width = 40;
  engrave({ xml: SAMPLE, page: 1 }, width).catch(() => {}); // the score's own lines show any fault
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
