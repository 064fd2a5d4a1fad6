// Runs the session, away from the page, and looks up from it often enough to be stopped at once.

import load, { Machine, recognise, review } from "./rubout.js";

/** @import { Bytes, Call, Calls, Message } from "./protocol.js" */

/** How many milliseconds are worked between looks at the messages. */
const SHIFT = 8;
/** How many milliseconds a busy program's files may be newer than the page's copies. */
const FILES_LAG = 1000;

/** @param {Message} message */
const post = (message) => postMessage(message);

class Operator {
  #machine = new Machine();
  #clock = performance.now();
  #filesSent = 0;
  /** @type {{ seen: string, resolve: (news: string | undefined) => void } | undefined} */
  #question;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** A message comes round at once, where a timer would be held back for 4 ms. */
  #loop = new MessageChannel();
  #isDue = false;

  /** @type {Calls} */
  #calls = {
    begin: (program, starts) => {
      this.#question?.resolve(undefined);
      this.#question = undefined;
      this.#machine.begin(JSON.stringify(program), starts, Math.random() * 2 ** 32);
    },
    command: (line) => this.#machine.command(line),
    keys: (keys) => this.#machine.keys(keys),
    point: (press) => this.#machine.point(press.x, press.y, press.switch),
    interrupt: () => this.#machine.interrupt(),
    news: (seen) =>
      new Promise((resolve) => (this.#question = { seen: JSON.stringify(seen), resolve })),
    svg: (style) => this.#machine.svg(style),
    review: (program) => JSON.parse(review(JSON.stringify(program))),
    recognise: (name, bytes, open) => JSON.parse(recognise(name, bytes, JSON.stringify(open))),
    putFile: (name, bytes) => this.#machine.put_file(name, bytes),
    removeFile: (name) => this.#machine.remove_file(name),
  };

  constructor() {
    this.#loop.port1.onmessage = () => {
      this.#isDue = false;
      try {
        this.#work();
      } catch (error) {
        post({ crash: String(error) });
      }
    };
  }

  /** @param {Call} call */
  async obey({ id, name, values }) {
    this.#workSoon();
    try {
      post({ id, value: await Reflect.apply(this.#calls[name], undefined, values) });
    } catch (error) {
      // The module refuses with a string. Anything else has left it in an unknown state.
      post(typeof error === "string" ? { id, refusal: error } : { crash: String(error) });
    }
  }

  #workSoon() {
    if (!this.#isDue) this.#loop.port2.postMessage(null);
    this.#isDue = true;
  }

  #work() {
    const end = performance.now() + SHIFT;
    let rest;
    do {
      const before = this.#clock;
      this.#clock = performance.now();
      rest = this.#machine.work(this.#clock - before);
    } while (rest === 0 && performance.now() < end);

    if (!this.#machine.is_busy() || this.#clock - this.#filesSent > FILES_LAG) this.#sendFiles();
    const news = this.#question && this.#machine.news(this.#question.seen);
    if (news) {
      this.#question?.resolve(news);
      this.#question = undefined;
    }
    clearTimeout(this.#timer);
    // The machine may have been waiting only for its paper to be taken.
    if (rest === 0 || (rest === undefined && news)) this.#workSoon();
    else if (rest !== undefined)
      this.#timer = setTimeout(() => this.#workSoon(), Math.min(rest, FILES_LAG));
  }

  #sendFiles() {
    for (const file of this.#machine.take_changed_files()) {
      post({ file, bytes: /** @type {Bytes | undefined} */ (this.#machine.file(file)) });
    }
    this.#filesSent = this.#clock;
  }
}

const operator = load().then(() => new Operator());
operator.catch((error) => post({ crash: String(error) }));
addEventListener("message", async ({ data }) => (await operator).obey(data));
