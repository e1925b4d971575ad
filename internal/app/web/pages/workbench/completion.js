// What could stand at the cursor: a property, a whole filter, or one of a property's words.

/** @import { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete' */
/** @import { Block } from './types.js' */

const HEADER = ['tempo', 'surface', 'signature', 'tracks'];
const EVERY_FILTER = ['source', 'input', 'start', 'duration'];
const GRIDS = ['1x2', '1x4', '1x8', '1x16', '1x4t', '1x8t', '1x4d'];
/** @type {Record<string, string[]>} */
const WORDS = { mode: ['RHYTHM', 'STRUM'], structure: ['UP', 'DOWN', 'STEADY'], tracks: ['true', 'false'], grid: GRIDS, hihat: GRIDS };

/**
 * @param {Block[]} blocks
 * @returns {(context: CompletionContext) => CompletionResult | null}
 */
export const completer = (blocks) => (context) => {
  const word = context.matchBefore(/\w*/);
  if (!word || (!word.text && !context.explicit)) return null;
  const text = context.state.doc.toString();
  const before = text.slice(0, word.from).split('---');
  const segment = (before.at(-1) ?? '') + (text.slice(word.to).split('---')[0] ?? '');
  const key = /(\w+)\s*:[^;]*$/.exec(before.at(-1) ?? '')?.[1];
  const tracks = (/tracks\s*:([^;]*)/.exec(text)?.[1] ?? '').split(',').flatMap((row) => /\w+/.exec(row) ?? []);

  if (key) {
    const words = { ...WORDS, source: blocks.map(({ name }) => name), input: tracks }[key] ?? [];
    return { from: word.from, options: words.map((label) => ({ label })) };
  }
  const own = blocks.find(({ name }) => segment.includes(name))?.properties ?? [];
  const missing = (before.length === 1 ? HEADER : [...EVERY_FILTER, ...own]).filter((name) => !new RegExp(`\\b${name}\\s*:`).test(segment));
  const opening = segment.trim() ? '---\n' : '';
  /** @type {Completion[]} */
  const filters = blocks.map(({ name, text: block }) => ({
    label: name, detail: 'a whole filter', apply: opening + block.replace('TRACK', tracks[0] ?? 'lead'),
  }));
  return { from: word.from, options: [...missing.map((label) => ({ label, apply: `${label}: `, boost: 1 })), ...(opening || before.length > 1 ? filters : [])] };
};
