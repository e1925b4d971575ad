// What the server sends. Package lesson documents the fields.

/** @import { Status } from '../common/reading.js' */

/**
 * @typedef {{folder: string, canDownload: boolean, mostBytes: number}} Job
 *
 * @typedef {Status & {id: string, name: string, title: string, key?: string, metre?: string, bars?: number,
 *   doubts?: number, warnings?: string[], corrected?: boolean, updating?: boolean}} Card
 */

export {};
