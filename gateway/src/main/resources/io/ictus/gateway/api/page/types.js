/**
 * Names for the API's types. gateway/check-page generates them from openapi.yaml.
 *
 * @import { components, paths } from "openapi"
 * @typedef {components["schemas"]["Review"]} Review
 * @typedef {components["schemas"]["Missed"]} Missed
 * @typedef {components["schemas"]["Incident"]} Alert
 * @typedef {components["schemas"]["Bed"]} Bed
 * @typedef {components["schemas"]["Stay"]} Stay
 * @typedef {components["schemas"]["Session"]} Session
 * @typedef {components["schemas"]["Trends"]} Trends
 * @typedef {components["schemas"]["Traces"]} Traces
 * @typedef {Traces["traces"][number]} Trace
 * @typedef {components["schemas"]["Annotations"]} Annotations
 * @typedef {Answer<"/sessions/{session}/frames">["frames"][number]} Frame
 */

/**
 * A stretch of one session. Unlike the API's, its limits are in the session's own seconds.
 * @typedef {Trends["parts"][number]} Part
 */

/**
 * What fills a tile or the bed view. A patient may have no EEG, and EEG may have no patient.
 * @typedef {{name: string, bed?: Bed, stay?: Stay}} Subject
 */

/**
 * A path below /api/v1, with its placeholders.
 * @typedef {{[P in keyof paths]: P extends `/api/v1${infer R}` ? R : never}[keyof paths]} Route
 */

/**
 * The JSON with which a route answers GET.
 * @template {Route} R
 * @typedef {paths[`/api/v1${R}`] extends {get: {responses: {200: {content: {"application/json": infer A}}}}} ? A : never} Answer
 */
export {};
