/**
 * A browser opens six connections to a server, for all its tabs together. Whatever may be slow
 * waits in one of four queues, each with one request under way. So two connections are always left
 * for watching the ward and acknowledging alerts.
 * @typedef {"lists" | "traces" | "trends" | "files"} Queue
 */

/** @type {Map<Queue, Promise<unknown>>} */
const last = new Map();

/**
 * @template T
 * @param {Queue} queue @param {() => Promise<T>} task which must read its response to the end
 * @returns {Promise<T>}
 */
export async function inTurn(queue, task) {
  // Locks are shared between tabs, but browsers offer them only over HTTPS and on loopback.
  if (navigator.locks) return await navigator.locks.request(queue, task);
  const result = (last.get(queue) ?? Promise.resolve()).then(task, task);
  last.set(queue, result);
  return result;
}

/**
 * Wraps a task so that only one run is under way. Calls during a run lead to one more run.
 * @param {() => Promise<void>} task
 */
export function oneAtATime(task) {
  let running = false;
  let again = false;
  return async () => {
    again = true;
    if (running) return;
    running = true;
    try {
      while (again) {
        again = false;
        await task();
      }
    } finally {
      running = false;
    }
  };
}
