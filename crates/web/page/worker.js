// Runs the session, away from the page, and looks up from it often enough to be stopped at once.

import load, { Runner, help, open_file, review, tidy, tokens } from "rubout-web";

/** @import { Bytes, Call, Calls, Message } from "./protocol.js" */

/** How many milliseconds are worked between looks at the messages. */
const TIME_SLICE = 8;
/** How many milliseconds a busy program's files may be newer than the page's copies. */
const FILES_LAG = 1000;

/** @param {Message} message */
const post = (message) => postMessage(message);

class Scheduler {
  #runner = new Runner(Math.random() * 2 ** 32);
  #clock = performance.now();
  #filesSent = 0;
  /** @type {{ seen: string, resolve: (news: string | undefined) => void } | undefined} */
  #request;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** A message comes round at once, where a timer would be held back for 4 ms. */
  #loop = new MessageChannel();
  #isScheduled = false;

  /** @type {Calls} */
  #calls = {
    edit: (program) => this.#runner.edit(JSON.stringify(program)),
    reset: () => this.#begin().reset(),
    run: (isStepping) => {
      this.#begin().run();
      if (isStepping) this.#runner.step();
    },
    runExample: (example) => this.#begin().run_example(example),
    command: (line) => this.#runner.command(line),
    keys: (keys) => this.#runner.keys(keys),
    point: (press) => this.#runner.point(press.x, press.y, press.switch),
    stop: () => this.#runner.stop(),
    setBreakpoints: (lines) => this.#runner.set_breakpoints(Uint32Array.from(lines)),
    step: () => this.#runner.step(),
    stepBack: () => this.#runner.step_back(),
    resume: () => this.#runner.resume(),
    elements: (name, index) => JSON.parse(this.#runner.elements(name, index)),
    closeDebugger: () => this.#runner.close_debugger(),
    news: (seen) =>
      new Promise((resolve) => (this.#request = { seen: JSON.stringify(seen), resolve })),
    svg: (style) => this.#runner.svg(style),
    review: (program) => JSON.parse(review(JSON.stringify(program))),
    tokens: (program) => JSON.parse(tokens(JSON.stringify(program))),
    tidy: (program) => tidy(JSON.stringify(program)),
    help: (program) => JSON.parse(help(JSON.stringify(program))),
    openFile: (name, bytes, open) => JSON.parse(open_file(name, bytes, JSON.stringify(open))),
    putFile: (name, bytes) => this.#runner.put_file(name, bytes),
    removeFile: (name) => this.#runner.remove_file(name),
  };

  constructor() {
    this.#loop.port1.onmessage = () => {
      this.#isScheduled = false;
      try {
        this.#work();
      } catch (error) {
        post({ crash: String(error) });
      }
    };
  }

  /** @param {Call} call */
  async handle({ id, name, values }) {
    this.#workSoon();
    try {
      this.#tick();
      post({ id, value: await Reflect.apply(this.#calls[name], undefined, values) });
    } catch (error) {
      // The module refuses with a string. Anything else has left it in an unknown state.
      post(typeof error === "string" ? { id, error } : { crash: String(error) });
    }
  }

  /** Ends the wait for the last session's news, and gives the runner to begin the next. */
  #begin() {
    this.#request?.resolve(undefined);
    this.#request = undefined;
    return this.#runner;
  }

  #tick() {
    const before = this.#clock;
    this.#clock = performance.now();
    this.#runner.elapse(this.#clock - before);
  }

  #workSoon() {
    if (!this.#isScheduled) this.#loop.port2.postMessage(null);
    this.#isScheduled = true;
  }

  #work() {
    const end = performance.now() + TIME_SLICE;
    let rest;
    do {
      this.#tick();
      rest = this.#runner.work();
    } while (rest === 0 && performance.now() < end);

    if (!this.#runner.is_busy() || this.#clock - this.#filesSent > FILES_LAG) this.#sendFiles();
    const news = this.#request && this.#runner.news(this.#request.seen);
    if (news) {
      this.#request?.resolve(news);
      this.#request = undefined;
    }
    clearTimeout(this.#timer);
    // The runner may have been waiting only for its paper to be taken.
    if (rest === 0 || (rest === undefined && news)) this.#workSoon();
    else if (rest !== undefined)
      this.#timer = setTimeout(() => this.#workSoon(), Math.min(rest, FILES_LAG));
  }

  #sendFiles() {
    for (const file of this.#runner.take_changed_files()) {
      post({ file, bytes: /** @type {Bytes | undefined} */ (this.#runner.file(file)) });
    }
    this.#filesSent = this.#clock;
  }
}

const scheduler = load({ module_or_path: "rubout_bg.wasm" }).then(() => new Scheduler());
scheduler.catch((error) => post({ crash: String(error) }));
addEventListener("message", async ({ data }) => (await scheduler).handle(data));
