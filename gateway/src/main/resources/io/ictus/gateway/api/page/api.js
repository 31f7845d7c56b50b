/** Talks to the gateway. The token lives only as long as the tab. */

const PATIENCE_MILLIS = 8000;

export class Refusal extends Error {
  /** @param {number} status @param {string} reason */
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }
}

/**
 * A tag for paths below the API, which escapes whatever is put into them.
 * @param {TemplateStringsArray} texts @param {...(string | number)} values
 */
export function api(texts, ...values) {
  return "api/v1" + String.raw(texts, ...values.map(encodeURIComponent));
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

/** @param {string} path @param {number} patienceMillis */
export async function get(path, patienceMillis = PATIENCE_MILLIS) {
  return (
    await accepted(await request(path, { signal: AbortSignal.timeout(patienceMillis) }))
  ).json();
}

/** Makes a change in the user's name. @param {string} method @param {string} path @param {object} fields */
export async function send(method, path, fields = {}) {
  const body = JSON.stringify({ ...fields, by: localStorage.getItem("name") });
  await accepted(
    await request(path, { method, body, signal: AbortSignal.timeout(PATIENCE_MILLIS) }),
  );
  dispatchEvent(new Event("changed"));
}
