// What the server sends and takes. Packages editor and lesson document the fields.

/** @import { Links } from '../common/dom.js' */

/**
 * @typedef {{name: string, isVideo: boolean, isSound: boolean, backing?: string, warnings?: string[], links: Links}} Job
 *
 * @typedef {{title?: string, composer?: string, bpm?: number, time?: string, key?: string,
 *   pickup?: number, hands?: string}} Piece
 *
 * @typedef {{transposed: number, names: string, fingering: boolean, chords: boolean, simplify: boolean,
 *   hand: string, repeats: boolean, paper: string, staffSize: number}} Page
 *
 * @typedef {{number: number, printed: number, metre: string, setMetre?: string, pulse: number, beats: number[], share: number,
 *   start: number, end: number, firstBeat: number, width: number,
 *   indent: number, doubt?: string, newPiece?: boolean}} Bar
 *
 * @typedef {{source: number, head: number, pitch: number, name: string, hand: string, bar: number, beat: number,
 *   quarters: number, value: string, tuplet?: string, heads: number, start: number, end: number,
 *   trill?: number, velocity?: number, confidence: number, corrected?: boolean}} Note
 *
 * @typedef {{revision: number, title: string, composer: string, tempo: number, metre: string,
 *   otherTempo?: number, fitting?: number, runnerUp?: string, key: string, pickup: number, handsKnown: boolean,
 *   start: number, remarks?: string[], warnings?: string[], page: Page, bars: Bar[], notes: Note[],
 *   chosen?: number[], piece: Piece, corrections: {text: string, matched: boolean}[], overridden?: string[],
 *   canUndo: boolean, canRedo: boolean, file: string, saveError?: string}} Sheet
 *
 * @typedef {{action: 'piece' | 'page' | 'bar' | 'metre' | 'add' | 'change' | 'delete' | 'revert' | 'undo' | 'redo', piece?: Piece,
 *   page?: Record<string, string>, correction?: number, notes?: number[], semitones?: number, later?: number, time?: string,
 *   pitch?: string, hand?: string, quarters?: number, bar?: number,
 *   beat?: number}} Edit
 *
 * @typedef {{updating: boolean, current?: string[], edited?: string[], other?: string[], error?: string}} Scores
 */

export {};
