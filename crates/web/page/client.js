// The page's end of the worker.

/** @import { Bytes, Call, Calls, Message } from "./protocol.js" */

/**
 * @typedef {object} Listener
 * @property {(name: string, bytes: Bytes | undefined) => void} file A program has written a file,
 *   or deleted it.
 * @property {(reason: string) => void} crash The worker has gone.
 */

export class WorkerClient {
  #worker = new Worker("worker.js");
  /** @type {Map<number, { resolve: (value: never) => void, reject: (error: Error) => void }>} */
  #unanswered = new Map();
  #calls = 0;
  #isOpen = true;

  /** @param {Listener} listener */
  constructor(listener) {
    /** @param {string} reason */
    const crash = (reason) => {
      if (!this.#isOpen) return;
      this.close();
      listener.crash(reason);
    };
    this.#worker.onerror = (event) => crash(event.message ?? "its script did not load");
    this.#worker.onmessage = (/** @type {MessageEvent<Message>} */ { data }) => {
      if ("crash" in data) return crash(data.crash);
      if ("file" in data) return listener.file(data.file, data.bytes);
      const caller = this.#unanswered.get(data.id);
      this.#unanswered.delete(data.id);
      if ("error" in data) caller?.reject(new Error(data.error));
      else caller?.resolve(/** @type {never} */ (data.value));
    };
  }

  get isOpen() {
    return this.#isOpen;
  }

  /**
   * @template {keyof Calls} Name
   * @param {Name} name
   * @param {Parameters<Calls[Name]>} values
   * @returns {Promise<Awaited<ReturnType<Calls[Name]>>>}
   */
  call(name, ...values) {
    return new Promise((resolve, reject) => {
      /** @type {Call} */
      const call = { id: this.#calls++, name, values };
      this.#unanswered.set(call.id, { resolve, reject });
      this.#worker.postMessage(call);
    });
  }

  /**
   * Makes a call whose outcome will be seen in the news.
   * @template {keyof Calls} Name
   * @param {Name} name
   * @param {Parameters<Calls[Name]>} values
   */
  send(name, ...values) {
    this.call(name, ...values).catch(() => {});
  }

  /** Ends the worker, whatever it is doing. */
  close() {
    this.#isOpen = false;
    this.#worker.terminate();
    for (const { reject } of this.#unanswered.values())
      reject(new Error("the interpreter has stopped"));
  }
}
