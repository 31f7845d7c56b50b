/**
 * Talks to the gateway. The token lives only as long as the tab.
 * @import { Queue } from "./queues.js"
 * @import { Answer, Route } from "./types.js"
 * @typedef {Record<string, string | number | string[]>} Values
 */
import { inTurn } from "./queues.js";

const PATIENCE_MILLIS = 8000;
const QUEUED_PATIENCE_MILLIS = 30_000;

export class Refusal extends Error {
  /** @param {number} status @param {string} reason */
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }
}

/**
 * The address of a route. The values fill its placeholders, and the rest become its query.
 * @param {Route} route @param {Values} values
 */
export function api(route, values) {
  const query = new URLSearchParams(
    Object.entries(values).flatMap(([name, value]) =>
      [value].flat().map((one) => [name, String(one)]),
    ),
  );
  const path = route.replace(/{(\w+)}/g, (_, name) => {
    query.delete(name);
    return encodeURIComponent(String(values[name]));
  });
  return `api/v1${path}${String(query) ? "?" : ""}${query}`;
}

/** @param {string} path @param {RequestInit} options */
export function request(path, options) {
  const token = sessionStorage.getItem("token");
  return fetch(path, { ...options, headers: token ? { Authorization: `Bearer ${token}` } : {} });
}

/** Throws the gateway's reason unless it agreed. @param {Response} response */
export async function accepted(response) {
  if (!response.ok) {
    const body = await response.json().catch(() => ({}));
    throw new Refusal(response.status, body.error ?? `HTTP ${response.status}`);
  }
  return response;
}

/**
 * Asks at once. Only the watch on the ward and signing in may do that.
 * @template {Route} R
 * @param {R} route @param {Values} values @param {number} patienceMillis
 * @returns {Promise<Answer<R>>}
 */
export async function getAtOnce(route, values = {}, patienceMillis = PATIENCE_MILLIS) {
  return (
    await accepted(
      await request(api(route, values), { signal: AbortSignal.timeout(patienceMillis) }),
    )
  ).json();
}

/**
 * @template {Route} R
 * @param {Queue} queue @param {R} route @param {Values} values
 */
export function get(queue, route, values = {}) {
  return inTurn(queue, () => getAtOnce(route, values, QUEUED_PATIENCE_MILLIS));
}

/** Fetches an export or a report in the user's name. @param {string} path */
export function getFile(path) {
  return inTurn("files", async () => {
    const response = await accepted(await request(path, {}));
    const name = response.headers.get("Content-Disposition")?.split('"')[1];
    return { blob: await response.blob(), name };
  });
}

/** The user's name, for a request that has no body to carry it. @returns {Values} */
export function signature() {
  const by = localStorage.getItem("name");
  return by ? { by } : {};
}

/**
 * Makes a change in the user's name.
 * @param {string} method @param {Route} route @param {Values} values @param {object} fields
 */
export async function send(method, route, values, fields = {}) {
  const body = JSON.stringify({ ...fields, by: localStorage.getItem("name") });
  await accepted(
    await request(api(route, values), {
      method,
      body,
      signal: AbortSignal.timeout(PATIENCE_MILLIS),
    }),
  );
  dispatchEvent(new Event("changed"));
}
