// Finding and making elements, with their types.

/** @typedef {{library?: string, review?: string, calibrate?: string}} Links */

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/** @param {string} id */
export const part = (id) => byId(id, HTMLElement);
/** @param {string} id */
export const button = (id) => byId(id, HTMLButtonElement);
/** @param {string} id */
export const input = (id) => byId(id, HTMLInputElement);
/** @param {string} id */
export const select = (id) => byId(id, HTMLSelectElement);

/**
 * Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {HTMLSelectElement} list
 * @param {[value: string, label: string][]} choices
 * @param {string} chosen
 */
export function offer(list, choices, chosen) {
  list.replaceChildren(...choices.map(([value, label]) => new Option(label, value)));
  list.value = chosen;
}

/**
 * Shows text, unless it is there already: each change is read aloud, and a button's new label swallows a click.
 * @param {string} id
 * @param {string} text
 */
export function say(id, text) {
  if (part(id).textContent !== text) part(id).textContent = text;
}

/**
 * Points the page's links to the other pages, and hides those that lead nowhere.
 * @param {Links} links
 */
export function link(links) {
  for (const anchor of document.querySelectorAll('a')) {
    const href = links[/** @type {keyof Links} */ (anchor.dataset.to)];
    if (anchor.dataset.to) Object.assign(anchor, { href: href ?? '', hidden: !href });
  }
}

/**
 * Has the browser save a file.
 * @param {Blob} content
 * @param {string} name
 */
export function saveFile(content, name) {
  const keep = 60_000; // milliseconds
  const href = URL.createObjectURL(content);
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), keep);
}

/**
 * Shows a value in a field, unless something new is being typed there.
 * @param {HTMLInputElement} field
 * @param {string} value
 */
export function fill(field, value) {
  if (!field.dataset.typing) field.value = value;
}

// A field counts as being typed in from the first key until its change is made.
for (const type of ['input', 'change', 'focusout']) {
  const track = (/** @type {Event} */ { target }) => {
    if (target instanceof HTMLInputElement) target.dataset.typing = type === 'input' ? 'yes' : '';
  };
  document.addEventListener(type, track, { capture: true });
}
