// The playback controls, and the video.

import { button, byId, input, offer, say, select } from '../common/dom.js';
import { notify } from '../common/notices.js';
import { clock, percent } from '../common/values.js';

/** @import { Player } from './player.js' */
/** @import { Session } from './session.js' */

/** From a quarter to one and a half times, in steps of 5%. */
const SPEEDS = Array.from({ length: 26 }, (_, i) => (25 + 5 * i) / 100);

/** @param {Player} player */
export function setUpTransport(player) {
  offer(select('speed'), SPEEDS.map((rate) => [String(rate), rate === 1 ? 'Full speed' : `${percent(rate)} speed`]), '1');
  player.addEventListener('setting', () => {
    select('speed').value = String(player.speed);
    select('sound').value = player.sound;
  });
  const position = input('position');
  button('play').onclick = () => player.toggle();
  button('stop').onclick = () => player.stop();
  position.oninput = () => player.seek(position.valueAsNumber);
  select('speed').onchange = () => player.setSpeed(Number(select('speed').value));
  select('sound').onchange = () => player.setSound(select('sound').value);

  const show = () => {
    say('play', player.playing ? 'Pause' : 'Play');
    position.max = String(player.duration);
    position.valueAsNumber = player.time;
    position.ariaValueText = clock(player.time);
    say('clock', `${clock(player.time)} / ${clock(player.duration)}`);
  };
  player.addEventListener('time', show);
  show();
}

/**
 * Plays the lesson's own video or sound, or says that the browser cannot.
 * @param {Session} session
 * @param {Player} player
 * @param {boolean} isVideo
 */
export function loadMedia(session, player, isVideo) {
  const video = byId('video', HTMLVideoElement);
  const noun = isVideo ? 'video' : 'recording';
  // A page that is transposed or made easier is no longer what the lesson plays.
  const arranged = () => session.sheet.page.transposed !== 0 || session.sheet.page.simplify;
  const use = (/** @type {boolean} */ playable) => {
    video.hidden = !playable || !isVideo;
    Object.assign(select('sound').options[0] ?? {}, { hidden: !playable, disabled: !playable, text: `Hear the ${noun}` });
    player.follow(playable ? video : undefined);
    player.setSound(playable && !arranged() ? 'video' : 'both');
    notify('video', playable ? '' : `This browser cannot play the ${noun}, so you will hear the score on its own.`);
  };
  let wasArranged = arranged();
  session.addEventListener('sheet', () => {
    if (arranged() && !wasArranged && player.sound === 'video') player.setSound('both');
    wasArranged = arranged();
  });
  // A browser that knows only the sound's codec loads a video with no picture.
  video.onloadedmetadata = () => use(!isVideo || video.videoWidth > 0);
  video.onerror = () => use(false);
  video.onclick = () => player.toggle();
  video.src = 'video';
}
