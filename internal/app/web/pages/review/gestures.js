// Clicks and drags on the score. They choose notes, or in practice bars.

import { input, part } from '../common/dom.js';

/** @import { Cursor } from './cursor.js' */
/** @import { Loop } from './loop.js' */
/** @import { Session } from './session.js' */

/** Pixels that the pointer moves before a click becomes a drag. */
const SLACK = 8;

/**
 * @param {Session} session
 * @param {Cursor} cursor
 * @param {Loop} loop
 */
export function setUpGestures(session, cursor, loop) {
  const { view } = cursor;
  const lines = part('lines');
  let dragged = false;

  lines.onclick = (click) => {
    const place = view.locate(click);
    if (dragged || !place) return;
    const also = click.ctrlKey || click.metaKey || input('several').checked;
    if (!session.practising) cursor.goTo(place, click.shiftKey ? 'up to' : also ? 'also' : 'alone');
    else if (loop.on) loop.tap(place.bar);
    else cursor.goTo({ bar: place.bar }, 'alone');
  };

  lines.onpointerdown = (down) => {
    dragged = false;
    const first = view.locate(down);
    if (down.pointerType === 'touch' || down.button !== 0 || !first) return; // a finger scrolls
    const scrolled = part('score').scrollTop;
    lines.onpointermove = (move) => {
      dragged ||= move.buttons > 0 && Math.hypot(move.x - down.x, move.y - down.y) > SLACK;
      if (!dragged) return;
      lines.setPointerCapture(down.pointerId);
      const top = down.y + scrolled - part('score').scrollTop;
      const area = new DOMRect(down.x, top, move.x - down.x, move.y - top);
      if (session.practising) {
        loop.choose(first.bar, view.locate(move)?.bar ?? first.bar);
      } else {
        showMarquee(area);
        cursor.chooseHeads(view.headsWithin(area));
      }
    };
  };
  for (const type of ['pointerup', 'pointercancel']) {
    addEventListener(type, () => {
      lines.onpointermove = null;
      part('marquee').hidden = true;
    });
  }
}

/** @param {DOMRect} area of the window */
function showMarquee({ left, top, right, bottom }) {
  const score = part('score');
  const { x, y } = score.getBoundingClientRect();
  const box = { left: left - x, top: top - y + score.scrollTop, width: right - left, height: bottom - top };
  for (const [edge, pixels] of Object.entries(box)) part('marquee').style.setProperty(edge, `${pixels}px`);
  part('marquee').hidden = false;
}
