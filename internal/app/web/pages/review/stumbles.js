// Where the learner stumbled: on the notes, and in a list by bar.

import { make, part } from '../common/dom.js';
import { count } from '../common/values.js';

/** @import { Stumble } from './follower.js' */
/** @import { Loop } from './loop.js' */
/** @import { ScoreView } from './score-view.js' */
/** @import { Session } from './session.js' */

/**
 * @param {Stumble[]} stumbles
 * @param {Session} session
 * @param {ScoreView} view
 * @param {Loop} loop
 */
export function showStumbles(stumbles, session, view, loop) {
  view.mark({ stumbled: new Set(stumbles.flatMap(({ step }) => step.notes.map(({ head }) => head))) });
  const bars = [...new Set(stumbles.map(({ step }) => session.onPage(step.bar)))].sort((a, b) => a - b);
  const items = bars.map((bar) => {
    const here = stumbles.filter(({ step }) => session.onPage(step.bar) === bar);
    const wrong = here.reduce((sum, stumble) => sum + stumble.wrong, 0);
    const slow = here.filter((stumble) => stumble.slow).length;
    const what = [wrong && count(wrong, 'wrong note'), slow && count(slow, 'long wait')].filter(Boolean).join(', ');
    const number = session.printed[bar]?.number;
    // The bar before is taken too, since the way into a place is half of its difficulty.
    const practise = make('button', { ariaLabel: `Loop bar ${number}`, onclick: () => loop.choose(Math.max(bar - 1, 0), bar, true) }, 'Loop');
    return make('li', { className: 'row' }, make('span', {}, `Bar ${number}: ${what}`), practise);
  });
  part('stumbles').replaceChildren(...items);
  part('stumbles-section').hidden = items.length === 0;
}
