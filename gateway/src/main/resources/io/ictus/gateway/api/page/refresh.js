const RETRY_MILLIS = 2000;

/** Runs a fetch again when something has changed, when its answer is old, or when it has failed. */
export class Refresh {
  #of = "";
  #until = 0;

  /** @param {number} millis how much longer the last answer may stand */
  expire(millis = 0) {
    this.#until = Math.min(this.#until, Date.now() + millis);
  }

  /** @param {unknown} state @param {number} millis @param {() => Promise<void>} fetch */
  async run(state, millis, fetch) {
    const of = JSON.stringify([state]);
    if (of === this.#of && Date.now() < this.#until) return;
    [this.#of, this.#until] = [of, Date.now() + millis];
    await fetch().catch((error) => {
      this.expire(RETRY_MILLIS);
      throw error;
    });
  }
}
