// Connects the console to the worker, and replaces the worker if need be.

import { Console } from "../../view/page/console.js";
import { button, find, nextFrame } from "../../view/page/dom.js";
import { WorkerClient } from "./client.js";
import { exampleButton } from "./help.js";

/** @import { Bytes, Diagnostic, News, Print, Program, Revision, State, View } from "./protocol.js" */

/**
 * @typedef {object} Listener
 * @property {() => Program} program What is in the editor.
 * @property {() => Iterable<[string, Bytes]>} files
 * @property {(name: string, bytes: Bytes | undefined) => void} file A program has written a file,
 *   or deleted it.
 * @property {(diagnostics: Diagnostic[]) => void} diagnostics
 * @property {() => void} command A line is about to be obeyed.
 * @property {() => number[]} breakpoints
 * @property {(state: State, isDebugging: boolean, view: View | null) => void} debug
 * @property {(revision: Revision) => void} revise Commands have changed the program.
 * @property {(listing: string, name?: string) => string} keep Stores lines that were typed and are
 *   not in the editor, in place of any program that is named. Gives their name.
 */

/**
 * One of the worker's sessions.
 * @typedef {object} Progress
 * @property {boolean} isLoading
 * @property {boolean} draws
 * @property {string} [typedName] The program that holds what has been typed at DIAL's prompt.
 */

const WELCOME = "Press Run, or type a command here. HELP lists them.";
const EXAMPLE = "An example from HELP. It leaves your program and your files alone.";

const hasTouchScreen = () => matchMedia("(pointer: coarse)").matches;

export class Session {
  #area = find("console", HTMLElement);
  #stop = button("stop", "stop", () => this.#requestStop());
  #console;
  #listener;
  /** @type {WorkerClient | undefined} */
  #client;
  /**
   * The session that belongs to this paper, unless its worker has gone.
   * @type {Progress | undefined}
   */
  #current;
  /** @type {State} */
  #state = "ready";

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    this.#console = new Console(this.#area, {
      keys: (keys) => this.client.send("keys", keys),
      command: (line) => this.#command(line),
      point: (press) => this.client.send("point", press),
      interrupt: () => this.#requestStop(),
      svg: (style) => this.client.call("svg", style),
    });
  }

  /** The worker, which is started if there is none. */
  get client() {
    if (this.#client?.isOpen) return this.#client;
    const client = new WorkerClient({
      file: this.#listener.file,
      crash: (reason) => this.#abandon(`error: the interpreter has stopped: ${reason}`, "error"),
    });
    for (const [name, bytes] of this.#listener.files()) client.send("putFile", name, bytes);
    return (this.#client = client);
  }

  get isIdle() {
    return this.#state === "ready";
  }

  /** Tells the worker what is now in the editor, for the next command to find. */
  edit() {
    this.client.send("edit", this.#listener.program());
    this.client.send("setBreakpoints", this.#listener.breakpoints());
  }

  /** Puts in fresh paper, for another program. */
  reset() {
    this.#begin((client) => client.call("reset"));
    this.#area.classList.remove("text-only");
    this.#console.paper.note(WELCOME, "remark");
  }

  /** @param {boolean} [isStepping] Whether to stop before the first line. */
  run(isStepping = false) {
    this.#begin((client) => client.call("run", isStepping));
    this.#setState("running", "");
  }

  /** @param {string} example */
  runExample(example) {
    this.#begin((client) => client.call("runExample", example));
    this.#console.paper.note(EXAMPLE, "remark");
    this.focus();
  }

  focus() {
    // A phone's keyboard would cover a picture, so there it waits for a question or a tap.
    if (hasTouchScreen()) this.#area.focus({ preventScroll: true });
    else this.#console.keyboard.focus();
    this.#area.scrollIntoView({ block: "nearest" });
  }

  /** @param {string} line */
  #command(line) {
    if (!this.#current) this.#begin((client) => client.call("reset"));
    this.#listener.command();
    this.client.send("command", line);
  }

  #requestStop() {
    if (this.#current?.isLoading) {
      // Loading does not look up from its work. It has made nothing yet that could be lost.
      this.#client?.close();
      this.#abandon("Stopped.", "remark");
    } else if (this.#current) {
      this.client.send("stop");
    }
  }

  /**
   * Says that the worker has gone, and waits for a command.
   * @param {string} reason
   * @param {"remark" | "error"} kind
   */
  #abandon(reason, kind) {
    this.#current = undefined;
    this.#console.paper.note(reason, kind);
    this.#setState("ready", "");
    this.#listener.debug("ready", false, null);
  }

  /**
   * Begins a session on fresh paper, and shows its news until another begins.
   * @param {(client: WorkerClient) => Promise<void>} start
   */
  async #begin(start) {
    const { client } = this;
    const { paper, scope, keyboard } = this.#console;
    /** @type {Progress} */
    const session = { isLoading: true, draws: false };
    this.#current = session;
    paper.clear();
    scope.clear();
    keyboard.clear();
    this.edit();
    try {
      await start(client);
      session.isLoading = false;
      while (this.#current === session) {
        const news = await client.call("news", scope.seen);
        if (!news || this.#current !== session) break;
        this.#show(JSON.parse(news), session);
        await nextFrame();
      }
    } catch (error) {
      // Whatever closed the worker has told the user.
      if (client.isOpen) throw error;
    }
  }

  /**
   * @param {News} news
   * @param {Progress} session
   */
  #show(news, session) {
    const { paper, scope, keyboard } = this.#console;
    if (news.isPictureNew) scope.clear();
    scope.take(news, news.isWhole);
    for (const print of news.prints) this.#print(print);
    // A program that only prints has the scope's room for its paper.
    session.draws ||= news.willDraw || !scope.isBlank;
    if (session.draws || !paper.isBlank) this.#area.classList.toggle("text-only", !session.draws);

    const isAsking = news.state === "waiting" && this.#state !== "waiting";
    this.#setState(news.state, news.prompt);
    const hasFocus = document.activeElement === this.#area;
    if (isAsking && hasFocus && !session.draws) keyboard.focus();
    if (news.draft) keyboard.prefill(news.draft);

    this.#listener.debug(news.state, news.isDebugging, news.view);
    if (news.diagnostics.length > 0) this.#listener.diagnostics(news.diagnostics);
    for (const listing of news.displaced) this.#listener.keep(listing);
    if (news.typed) session.typedName = this.#listener.keep(news.typed, session.typedName);
    for (const revision of news.revisions) this.#listener.revise(revision);
  }

  /** @param {Print} print */
  #print({ kind, value }) {
    const { paper } = this.#console;
    if (kind === "paper") paper.print(value);
    else if (kind === "rewind") paper.rewind(value);
    else if (kind === "example")
      paper.note(
        exampleButton(value, () => this.runExample(value)),
        "remark",
      );
    else paper.note(value, kind);
  }

  /**
   * @param {State} state
   * @param {string} prompt
   */
  #setState(state, prompt) {
    this.#state = state;
    const hasMouse = this.#listener.program().language === "dial";
    this.#console.setState(state, { hasMouse, prompt });
    const isBusy = state === "running" || state === "waiting";
    // A control that is switched off cannot keep the focus.
    if (!isBusy && document.activeElement === this.#stop) this.focus();
    this.#stop.disabled = !isBusy;
  }
}
