// The lessons' cards, and the search among them.

import { ask } from '../common/api.js';
import { input, make, part, say } from '../common/dom.js';
import { isBusy, progressText, showShare } from '../common/reading.js';
import { count, withSigns } from '../common/values.js';

/** @import { Card } from './types.js' */

/** Milliseconds between questions about the lessons that are being read. */
const FOLLOW = 500;

/** @param {Card} card */
export const addressOf = ({ id }) => `lesson/${id}/`;

export class Shelves {
  /** @type {Map<string, {card: Card, item: HTMLElement}>} */
  #shown = new Map();
  #follower = 0;
  #open = new AbortController();

  constructor() {
    const { signal } = this.#open;
    input('search').oninput = () => this.#filter();
    // Lessons may have been corrected, or copied into the folder, meanwhile.
    addEventListener('focus', () => this.load(), { signal });
    addEventListener('pageshow', ({ persisted }) => persisted && this.load(), { signal });
  }

  close() {
    this.#open.abort();
    clearTimeout(this.#follower);
  }

  async load() {
    /** @type {Card[]} */
    const cards = await ask('api/lessons');
    if (this.#open.signal.aborted) return;
    const list = part('lessons');
    const items = cards.map((card) => this.#show(card));
    this.#shown = new Map([...this.#shown].filter(([, { item }]) => items.includes(item)));
    // Moving a card would swallow the click that gave the window its focus.
    if (items.length !== list.children.length || items.some((item, i) => item !== list.children[i])) list.replaceChildren(...items);
    list.ariaBusy = 'false';
    document.body.classList.toggle('empty', cards.length === 0);
    input('search').hidden = cards.length === 0;
    this.#filter();
    this.#follow();
  }

  #follow() {
    clearTimeout(this.#follower);
    const busy = [...this.#shown.values()].filter(({ card }) => isBusy(card) || card.updating).map(({ card }) => card.id);
    if (busy.length === 0 || this.#open.signal.aborted) return;
    this.#follower = setTimeout(async () => {
      for (const card of /** @type {Card[]} */ (await ask('api/cards', busy))) this.#show(card);
      this.#follow();
    }, FOLLOW);
  }

  /** @param {Card} card */
  #show(card) {
    const before = this.#shown.get(card.id);
    const item = before?.item ?? makeItem(card);
    this.#shown.set(card.id, { card, item });
    if (JSON.stringify(card) !== JSON.stringify(before?.card)) item.querySelector('.about')?.replaceChildren(...describe(card));
    const picture = item.querySelector('img');
    // Sound has no picture until it is read.
    if (before && card.state !== before.card.state && picture?.complete && !picture.naturalWidth) picture.src = `picture/${card.id}?${card.state}`;
    return item;
  }

  #filter() {
    const query = input('search').value;
    const words = plain(query).split(/\s+/).filter(Boolean);
    let found = 0;
    for (const { card, item } of this.#shown.values()) {
      const text = plain([card.title, card.name, card.key, card.metre].join(' '));
      // A lone letter is a key's name, and not a part of every title.
      item.hidden = !words.every((word) => (word.length === 1 && words.length > 1 ? text.split(' ') : text).includes(word));
      if (!item.hidden) found++;
    }
    say('nothing', found === 0 && this.#shown.size > 0 ? `No lesson matches “${query}”.` : '');
  }
}

/** @param {string} text */
const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('♯', '#').replaceAll('♭', 'b').toLowerCase();

/** @param {Card} card */
function makeItem(card) {
  const picture = make('img', { loading: 'lazy', alt: '', draggable: false, src: `picture/${card.id}` });
  picture.onload = () => picture.classList.add('loaded');
  const parts = [make('div', { className: 'picture' }, picture), make('div', { className: 'about' })];
  return make('li', {}, make('a', { className: 'card', href: addressOf(card), title: card.name }, ...parts));
}

/** @param {Card} card */
function describe(card) {
  const { title, key, metre, bars, warnings = [] } = card;
  /** @type {HTMLElement[]} */
  const lines = [make('h3', {}, title)];
  if (key && bars) lines.push(make('p', {}, `${withSigns(key)} · ${metre} · ${count(bars, 'bar')}`));
  lines.push(make('p', { className: `state ${card.state}`, title: card.error ?? '' }, stateOf(card)));
  if (isBusy(card)) {
    const bar = make('progress', { ariaLabel: 'Reading' });
    showShare(bar, card.share);
    lines.push(bar);
  } else if (warnings.length > 0) {
    const text = warnings.length > 1 ? `${warnings.length} warnings: ${warnings[0]}` : `${warnings[0]}`;
    lines.push(make('p', { className: 'warning', title: warnings.join('\n') }, text));
  }
  return lines;
}

/** @param {Card} card */
function stateOf(card) {
  if (isBusy(card)) return progressText(card);
  if (card.state === 'failed') return `Not read: ${card.error}`;
  if (card.state === 'unread') return card.key ? 'Converted; open it to practise' : 'New; open it to read the notes';
  return [card.corrected ? 'Corrected' : 'Ready', card.doubts && `${count(card.doubts, 'bar')} to check`].filter(Boolean).join(' · ');
}
