// The keys that have a signature.

const TONICS = {
  major: 'C G D A E B F# C# F Bb Eb Ab Db Gb Cb'.split(' '),
  minor: 'A E B F# C# G# D# A# D G C F Bb Eb Ab'.split(' '),
};
/** The tonic with the fewest accidentals on each key from C up. */
const PLAINEST = { major: 'C Db D Eb E F Gb G Ab A Bb B'.split(' '), minor: 'C C# D Eb E F F# G G# A Bb B'.split(' ') };

export const KEYS = Object.entries(TONICS).flatMap(([mode, tonics]) => tonics.map((tonic) => `${tonic} ${mode}`));

/**
 * Names the key that lies some semitones from another.
 * @param {string} key as in "F# minor"
 * @param {number} semitones
 */
export function keyAway(key, semitones) {
  if (semitones % 12 === 0) return key;
  const mode = key.endsWith('minor') ? 'minor' : 'major';
  const tonic = 'C D EF G A B'.indexOf(key.charAt(0)) + Number(key[1] === '#') - Number(key[1] === 'b');
  return `${PLAINEST[mode].at((tonic + semitones) % 12)} ${mode}`;
}
