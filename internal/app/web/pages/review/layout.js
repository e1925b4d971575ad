// What is on the screen: the tabs, the size of the video, and full screen.

import { button, part, say } from '../common/dom.js';

/** @import { Session } from './session.js' */

const TABS = ['correct', 'practise', 'page'];

/** @param {Session} session */
export function setUpLayout(session) {
  /** @param {string} chosen */
  const show = (chosen) => {
    for (const tab of TABS) {
      part(tab).hidden = tab !== chosen;
      Object.assign(button(`tab-${tab}`), { ariaSelected: String(tab === chosen), tabIndex: tab === chosen ? 0 : -1 });
    }
    session.practising = document.body.classList.toggle('practising', chosen === 'practise');
    if (chosen !== 'correct') session.select([]);
  };
  TABS.forEach((tab, index) => {
    button(`tab-${tab}`).onclick = () => show(tab);
    button(`tab-${tab}`).onkeydown = ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = step && TABS.at((index + step) % TABS.length);
      if (!next) return;
      show(next);
      button(`tab-${next}`).focus();
    };
  });
  session.addEventListener('select', () => session.note && show('correct'));
  show('correct');

  button('larger').onclick = () => {
    const large = !part('video').hidden && document.body.classList.toggle('large-video');
    say('larger', large ? 'Smaller' : 'Larger');
  };
  button('video-full-screen').onclick = () => part('video').requestFullscreen();
  button('full-screen').onclick = () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
  document.onfullscreenchange = () => say('full-screen', document.fullscreenElement ? 'Leave full screen' : 'Full screen');
}
