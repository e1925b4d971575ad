// The program's text, in CodeMirror.

import { completer } from './completion.js';

/** @import { Block, Span, Verdict } from './types.js' */

/**
 * These are fetched by make, so they are named in a way that the type checker does not follow.
 * @type {[typeof import('@codemirror/view'), typeof import('@codemirror/commands'), typeof import('@codemirror/lint'), typeof import('@codemirror/autocomplete')]}
 */
const [cm, commands, lint, autocomplete] = /** @type {any} */ (
  await Promise.all(['view', 'commands', 'lint', 'autocomplete'].map((name) => import(`../../engraver/codemirror-${name}.mjs`)))
);

const THEME = cm.EditorView.theme({
  '&': { height: '100%', fontSize: '13px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-content': { caretColor: 'var(--ink)' },
  '.cm-gutters, .cm-tooltip': { background: 'var(--panel)', color: 'var(--faint)', borderColor: 'var(--rule)' },
  // Its own squiggle is a picture in an address, which the page's policy refuses.
  '.cm-lintRange-error': { backgroundImage: 'none', textDecoration: 'underline wavy var(--danger)' },
  '.name': { color: 'var(--accent)' },
  '.divider': { color: 'var(--faint)' },
});

const MARKS = new cm.MatchDecorator({
  regexp: /\w+(?=\s*:)|---+/g,
  decoration: ([text]) => cm.Decoration.mark({ class: text.startsWith('-') ? 'divider' : 'name' }),
});

const colours = cm.ViewPlugin.define(
  (view) => ({
    marks: MARKS.createDeco(view),
    update(change) {
      this.marks = MARKS.updateDeco(change, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

/** Sends "change" for each change of the text. */
export class Editor extends EventTarget {
  #view;

  /**
   * @param {HTMLElement} host
   * @param {string} text
   * @param {Block[]} blocks
   */
  constructor(host, text, blocks) {
    super();
    // In a shadow root CodeMirror adopts its styles, where the page's policy would refuse a style element.
    const root = host.attachShadow({ mode: 'open' });
    this.#view = new cm.EditorView({
      doc: text, root, parent: root,
      extensions: [
        THEME, colours, cm.lineNumbers(), commands.history(),
        autocomplete.autocompletion({ override: [completer(blocks)], icons: false }),
        cm.keymap.of([...commands.defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...commands.historyKeymap]),
        cm.EditorView.contentAttributes.of({ 'aria-label': 'Program' }),
        cm.EditorView.updateListener.of(({ docChanged }) => docChanged && this.dispatchEvent(new Event('change'))),
      ],
    });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /**
   * Makes one step of undo.
   * @param {string} insert
   * @param {Span} [where] if not all of the text
   */
  replace(insert, where = { from: 0, to: this.#view.state.doc.length }) {
    this.#view.dispatch({ changes: { ...where, insert }, annotations: commands.isolateHistory.of('full') });
  }

  /** @param {Verdict} verdict on the text as it stands */
  mark({ problem, where }) {
    this.#view.dispatch(lint.setDiagnostics(this.#view.state, problem ? [{ ...where, severity: 'error', message: problem }] : []));
  }

  /** @param {Span} where */
  goTo({ from, to }) {
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }

  undo() {
    commands.undo(this.#view);
  }

  redo() {
    commands.redo(this.#view);
  }

  complete() {
    this.#view.focus();
    autocomplete.startCompletion(this.#view);
  }
}
