/**
 * The parts of the API's answers that the page reads. openapi.yaml describes them in full.
 *
 * @typedef {{by: string, at: string, note: string, onsetSeconds?: number, endSeconds?: number}} Review
 * @typedef {Review & {id: string}} Missed
 * @typedef {{id: string, bed: string, origin: string, openedAt: string, realTime: boolean, ended: boolean, seconds: number, missedSeizures?: Missed[]}} Session
 * @typedef {object} Alert
 * @property {string} id
 * @property {string} session
 * @property {string} origin
 * @property {string} kind
 * @property {string} phase
 * @property {string} priority
 * @property {number} onsetSeconds
 * @property {number} atSeconds
 * @property {number} [endSeconds]
 * @property {string} [reason]
 * @property {string[]} channels
 * @property {Record<string, string>} [faults]
 * @property {{horizonSeconds: number, occurrenceSeconds: number, band: string | null}} [forecast]
 * @property {Review | null} acknowledgement
 * @property {(Review & {verdict: boolean}) | null} review
 * @typedef {object} Bed
 * @property {string} bed
 * @property {string} state
 * @property {Session} session
 * @property {{model: string, ictal: number, preictal: number | null, derivations?: number, fewDerivations?: boolean, faults?: Record<string, string>} | null} latest
 * @property {{seizures: number, share: number}} burden
 * @property {(number | null)[]} trend
 * @property {Alert[]} alerts
 * @typedef {{endSecond: number, ictal: number, preictal: number | null}} Score
 * @typedef {{id: string, shape: number[], values: number[]}} Frame
 */
export {};
