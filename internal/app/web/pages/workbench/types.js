// What the server sends. Package workbench documents the fields.

/** @import { Line } from '../common/instruments.js' */

/**
 * @typedef {{name: string, text: string, properties: string[]}} Block
 * @typedef {{name: string, text: string, seed: string, examples: Record<string, string>, blocks: Block[], instruments: string[]}} Opening
 * @typedef {{from: number, to: number}} Span
 * @typedef {{name: string, instrument: number, volume: number, mute: boolean, solo: boolean, where: Span}} Track
 * @typedef {{problem?: string, where: Span, tracks?: Track[]}} Verdict
 * @typedef {{xml: string, parts: Line[]}} Result
 */

export {};
