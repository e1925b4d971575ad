// New lessons on their way in: dropped, chosen, recorded, or fetched from an address.

import { request, STOPPED } from '../common/api.js';
import { button, input, make, part } from '../common/dom.js';
import { messageOf, notify } from '../common/notices.js';
import { showShare } from '../common/reading.js';
import { addressOf } from './shelves.js';

/** @import { Shelves } from './shelves.js' */
/** @import { Card, Job } from './types.js' */
/** @typedef {(share: number) => void} Progress */
/** @typedef {{label: string, bring: (progress: Progress) => Promise<Card>}} Arrival */

export class Arrivals {
  #job;
  #shelves;
  #underWay = 0;

  /**
   * @param {Job} job
   * @param {Shelves} shelves
   */
  constructor(job, shelves) {
    this.#job = job;
    this.#shelves = shelves;
    const chooser = input('files');
    button('choose').onclick = () => chooser.click();
    chooser.onchange = () => {
      const files = [...(chooser.files ?? [])];
      chooser.value = ''; // so that the same file can be chosen again
      return this.addFiles(files);
    };
    part('fetch').onsubmit = (event) => {
      event.preventDefault();
      return this.#addAddress(input('address').value);
    };
    if (!job.canDownload) input('address').placeholder = 'Install yt-dlp to paste addresses';

    addEventListener('dragover', (event) => {
      event.preventDefault();
      document.body.classList.add('dropping');
    });
    addEventListener('dragleave', () => document.body.classList.remove('dropping'));
    addEventListener('drop', (event) => {
      event.preventDefault();
      document.body.classList.remove('dropping');
      this.#take(event.dataTransfer);
    });
    addEventListener('paste', ({ target, clipboardData }) => target instanceof HTMLInputElement || this.#take(clipboardData));
    addEventListener('beforeunload', (event) => this.#underWay > 0 && event.preventDefault());
  }

  /**
   * @param {File[]} files
   * @returns {Promise<boolean>} whether all came in
   */
  addFiles(files) {
    return this.#admit(files.map((file) => ({ label: `Copying ${file.name}`, bring: (progress) => this.#upload(file, progress) })));
  }

  /** @param {DataTransfer | null} data */
  #take(data) {
    const text = data?.getData('text/plain').trim() ?? '';
    if (data?.files.length) this.addFiles([...data.files]);
    else if (/^https?:\/\//.test(text) && !text.startsWith(`${location.origin}/`)) this.#addAddress(text);
  }

  /** @param {string} address */
  async #addAddress(address) {
    input('address').value = '';
    const came = await this.#admit([{ label: `Fetching ${address}`, bring: (progress) => download(address.trim(), progress) }]);
    if (!came) input('address').value ||= address;
  }

  /**
   * Brings lessons in, one after another. One that came alone is then opened.
   * @param {Arrival[]} arrivals
   */
  async #admit(arrivals) {
    notify('error', '');
    const rows = arrivals.map(({ label, bring }) => {
      const bar = make('progress', { ariaLabel: label });
      return { bring, bar, row: make('li', {}, label, bar) };
    });
    part('arrivals').append(...rows.map(({ row }) => row));
    this.#underWay++;
    const cards = [];
    const faults = [];
    for (const { bring, bar, row } of rows) {
      try {
        cards.push(await bring((share) => showShare(bar, share)));
      } catch (error) {
        faults.push(messageOf(error));
        notify('error', faults.join(' — '));
      }
      row.remove();
      if (rows.length > 1) this.#shelves.load();
    }
    const [card] = cards;
    const undisturbed = --this.#underWay === 0 && !document.querySelector('dialog[open]');
    if (card && rows.length === 1 && undisturbed) location.assign(addressOf(card));
    else if (card) await this.#shelves.load();
    return faults.length === 0;
  }

  /**
   * @param {File} file
   * @param {Progress} progress
   * @returns {Promise<Card>}
   */
  async #upload(file, progress) {
    const { mostBytes, folder } = this.#job;
    if (file.size > mostBytes) throw new Error(`${file.name} is larger than ${mostBytes / 2 ** 30} GB; copy it into ${folder} yourself.`);
    await file.slice(0, 1).arrayBuffer().catch(() => {
      throw new Error(`${file.name} cannot be read; if it is a folder, drop the files that are in it.`);
    });
    return new Promise((resolve, reject) => {
      const post = new XMLHttpRequest(); // fetch does not tell how much is sent
      post.open('POST', `api/upload?${new URLSearchParams({ name: file.name })}`);
      post.upload.onprogress = ({ loaded, total }) => progress(loaded / total);
      post.onload = () => (post.status === 200 ? resolve(JSON.parse(post.responseText)) : reject(new Error(post.responseText.trim())));
      post.onerror = () => reject(new Error(`${file.name} could not be copied. Check that the disk has room, and that vid2score is running.`));
      post.send(file);
    });
  }
}

/**
 * @param {string} address
 * @param {Progress} progress
 */
async function download(address, progress) {
  const reader = (await request('api/fetch', address)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      /** @type {{share: number, card?: Card, error?: string}} */
      const { share, card, error } = JSON.parse(line);
      if (error) throw new Error(error);
      if (card) return card;
      progress(share);
    }
  }
  throw new Error(STOPPED);
}
