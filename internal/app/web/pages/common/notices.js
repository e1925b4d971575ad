// The messages under the page's header.

import { make, part } from './dom.js';

/**
 * Shows a message in place of the last one on its topic. An empty one only removes that.
 * @param {string} topic
 * @param {string} text
 * @param {...HTMLElement} remedies buttons or links to show after it
 */
export function notify(topic, text, ...remedies) {
  const id = `notice-${topic}`;
  document.getElementById(id)?.remove();
  if (!text) return;
  const close = make('button', { className: 'quiet', ariaLabel: 'Dismiss', onclick: () => notify(topic, '') }, '×');
  const sentence = make('span', {}, text);
  part(topic === 'error' ? 'errors' : 'notices').append(make('p', { id, className: 'notice' }, sentence, ...remedies, close));
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {unknown} error */
export function complain(error) {
  notify('error', messageOf(error));
}

addEventListener('unhandledrejection', (event) => complain(event.reason));
