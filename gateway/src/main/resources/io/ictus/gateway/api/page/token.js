/** Hands the token to a tab that this one opens, without putting it in an address or on disk. */

const OFFER_MILLIS = 60_000;
const WAIT_MILLIS = 5000;

/** Returns the name of a channel that gives the token once. It is empty if there is no token. */
export function offerToken() {
  const token = sessionStorage.getItem("token");
  if (!token) return "";
  const channel = new BroadcastChannel(crypto.getRandomValues(new Uint32Array(4)).join("-"));
  channel.onmessage = () => {
    channel.postMessage(token);
    channel.close();
  };
  setTimeout(() => channel.close(), OFFER_MILLIS);
  return channel.name;
}

/**
 * Runs a task with the token that a channel offers, and then forgets the token.
 * @template T
 * @param {string | undefined} name @param {() => Promise<T>} task
 */
export async function withToken(name, task) {
  if (name) {
    const channel = new BroadcastChannel(name);
    const token = await new Promise((resolve) => {
      channel.onmessage = ({ data }) => resolve(data);
      channel.postMessage(null);
      setTimeout(resolve, WAIT_MILLIS);
    });
    channel.close();
    if (!token) throw new Error("open it again from the ward page");
    sessionStorage.setItem("token", token);
  }
  return task().finally(() => sessionStorage.removeItem("token"));
}
