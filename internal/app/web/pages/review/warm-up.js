// A browser compiles the engraver as it runs, and is quicker after a few
// lines. Those are better engraved while there is a wait anyway.

import { engrave } from '../common/engraver.js';

const LINES = 6;
const BARS = 8;
/** Staff spaces. */
const WIDTH = 110;

/**
 * @param {string} pitch as in "F4"
 * @param {number} eighths
 * @param {string} rest of its elements
 * @param {string} [chord]
 */
const note = (pitch, eighths, rest, chord = '') =>
  `<note>${chord}<pitch><step>${pitch[0]}</step><octave>${pitch[1]}</octave></pitch><duration>${eighths}</duration>${rest}</note>`;

const OPENING = `<attributes><divisions>2</divisions><key><fifths>1</fifths></key><time><beats>3</beats><beat-type>4</beat-type></time>
<staves>2</staves><clef number="1"><sign>G</sign><line>2</line></clef><clef number="2"><sign>F</sign><line>4</line></clef></attributes>
<direction><direction-type><metronome><beat-unit>quarter</beat-unit><per-minute>90</per-minute></metronome></direction-type></direction>`;

/** A bar with the commonest signs. */
const BAR = [
  note('C4', 1, '<type>eighth</type><staff>1</staff><beam number="1">begin</beam>'),
  note('E4', 1, '<type>eighth</type><staff>1</staff>', '<chord/>'),
  note('F4', 1, '<type>eighth</type><accidental>natural</accidental><staff>1</staff><beam number="1">end</beam><notations><tied type="start"/></notations>'),
  note('F4', 3, '<type>quarter</type><dot/><staff>1</staff><notations><tied type="stop"/></notations>'),
  note('A5', 1, '<type>eighth</type><staff>1</staff>'),
  '<backup><duration>6</duration></backup>',
  note('C3', 4, '<voice>5</voice><type>half</type><staff>2</staff>'),
  note('G3', 4, '<voice>5</voice><type>half</type><staff>2</staff>', '<chord/>'),
  '<note><rest/><duration>2</duration><voice>5</voice><type>quarter</type><staff>2</staff></note>',
].join('');

const MEASURES = Array.from({ length: BARS }, (_, i) => `<measure number="${i + 1}">${i === 0 ? OPENING : ''}${i === BARS - 1 ? '<print new-page="yes"/>' : ''}${BAR}</measure>`);
const SAMPLE = `<score-partwise version="4.0"><part-list><score-part id="P"><part-name/></score-part></part-list>
<part id="P">${MEASURES.join('')}</part></score-partwise>`;

/** @param {() => boolean} waiting */
export async function warmUp(waiting) {
  try {
    for (let line = 0; line < LINES && waiting(); line++) await engrave({ xml: SAMPLE, page: 1 }, WIDTH);
  } catch {
    // The score's own lines show any fault.
  }
}
