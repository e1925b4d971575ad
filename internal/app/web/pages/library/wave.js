// Turns what a browser records into a WAV file. Its own format states no length, and so cannot be sought in.

const RATE = 44_100;
const HEADER_BYTES = 44;
const SAMPLE_BYTES = 2;

/**
 * @param {Blob} coded
 * @returns {Promise<ArrayBuffer>} 16-bit mono
 */
export async function toWave(coded) {
  const sound = await new OfflineAudioContext(1, 1, RATE).decodeAudioData(await coded.arrayBuffer()).catch(() => {
    throw new Error('Nothing was recorded. Play for a few seconds before you finish.');
  });
  const file = new DataView(new ArrayBuffer(HEADER_BYTES + SAMPLE_BYTES * sound.length));
  writeHeader(file);
  const channels = Array.from({ length: sound.numberOfChannels }, (_, channel) => sound.getChannelData(channel));
  for (let i = 0; i < sound.length; i++) {
    let sum = 0;
    for (const channel of channels) sum += channel[i] ?? 0;
    file.setInt16(HEADER_BYTES + SAMPLE_BYTES * i, Math.max(-1, Math.min(1, sum / channels.length)) * 0x7fff, true);
  }
  return file.buffer;
}

/** @param {DataView} file */
function writeHeader(file) {
  const [formatBytes, pcm, mono] = [16, 1, 1];
  /** @type {(string | [bytes: 2 | 4, value: number])[]} */
  const fields = [
    'RIFF', [4, file.byteLength - 8], 'WAVE',
    'fmt ', [4, formatBytes], [2, pcm], [2, mono], [4, RATE], [4, RATE * SAMPLE_BYTES], [2, SAMPLE_BYTES], [2, 8 * SAMPLE_BYTES],
    'data', [4, file.byteLength - HEADER_BYTES],
  ];
  let at = 0;
  for (const field of fields) {
    if (typeof field === 'string') {
      for (const letter of field) file.setUint8(at++, letter.charCodeAt(0));
    } else {
      file[field[0] === 2 ? 'setUint16' : 'setUint32'](at, field[1], true);
      at += field[0];
    }
  }
}
