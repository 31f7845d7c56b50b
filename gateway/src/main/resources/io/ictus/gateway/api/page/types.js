/**
 * Names for the API's types. gateway/check-page generates them from openapi.yaml.
 *
 * @import { components, paths } from "openapi"
 * @typedef {components["schemas"]["Review"]} Review
 * @typedef {components["schemas"]["Missed"]} Missed
 * @typedef {components["schemas"]["Incident"]} Alert
 * @typedef {components["schemas"]["Bed"]} Bed
 * @typedef {Answer<"/sessions/{session}">} Session
 * @typedef {Answer<"/sessions/{session}/scores">["scores"][number]} Score
 * @typedef {Answer<"/sessions/{session}/frames">["frames"][number]} Frame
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
