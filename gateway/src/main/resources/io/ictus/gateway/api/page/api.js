/**
 * Talks to the gateway. The token lives only as long as the tab.
 * @import { Answer, Route } from "./types.js"
 * @typedef {Record<string, string | number>} Values
 */

const PATIENCE_MILLIS = 8000;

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
    Object.entries(values).map(([name, value]) => [name, String(value)]),
  );
  const path = route.replace(/{(\w+)}/g, (_, name) => {
    query.delete(name);
    return encodeURIComponent(values[name]);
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
 * @template {Route} R
 * @param {R} route @param {Values} values @param {number} patienceMillis
 * @returns {Promise<Answer<R>>}
 */
export async function get(route, values = {}, patienceMillis = PATIENCE_MILLIS) {
  return (
    await accepted(
      await request(api(route, values), { signal: AbortSignal.timeout(patienceMillis) }),
    )
  ).json();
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
