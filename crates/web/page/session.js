// Connects the console to the worker, and replaces the worker if need be.

import { Console } from "../../view/page/console.js";
import { button, find, nextFrame } from "../../view/page/dom.js";
import { WorkerClient } from "./client.js";

/** @import { Bytes, News, Diagnostic, Program } from "./protocol.js" */

/**
 * @typedef {object} Listener
 * @property {() => Program} program What is in the editor.
 * @property {() => Iterable<[string, Bytes]>} files
 * @property {(name: string, bytes: Bytes | undefined) => void} file A program has written a file,
 *   or deleted it.
 * @property {(diagnostics: Diagnostic[], program: Program) => void} diagnostics
 * @property {(listing: string) => void} listing Commands have changed the program.
 */

/** @typedef {{ program: Program, isLoading: boolean, draws: boolean }} Progress */

const PROMPTS = { cal: ">", focal: "*", dial: "." };
const WELCOME = "Press Run, or type a command here. HELP lists them.";

const hasTouchScreen = () => matchMedia("(pointer: coarse)").matches;

export class Session {
  #area = find("console", HTMLElement);
  #stop = button("stop", "stop", () => this.#interrupt());
  #console;
  #listener;
  /** @type {WorkerClient | undefined} */
  #client;
  /**
   * Stands for the worker's session, if it has one that belongs to this paper.
   * @type {Progress | undefined}
   */
  #current;
  /** @type {News["state"]} */
  #state = "ready";

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    this.#console = new Console(this.#area, {
      keys: (keys) => this.client.send("keys", keys),
      command: (line) => this.#command(line),
      point: (press) => this.client.send("point", press),
      interrupt: () => this.#interrupt(),
      svg: (style) => this.client.call("svg", style),
    });
  }

  /** The worker, which is started if there is none. */
  get client() {
    if (this.#client?.isOpen) return this.#client;
    const client = new WorkerClient({
      file: this.#listener.file,
      crash: (reason) => {
        this.#console.paper.note(`error: the interpreter has stopped: ${reason}`, "error");
        this.#rest();
      },
    });
    for (const [name, bytes] of this.#listener.files()) client.send("putFile", name, bytes);
    return (this.#client = client);
  }

  get isIdle() {
    return this.#state === "ready";
  }

  /** Puts in fresh paper, for another program. */
  reset() {
    this.#clear();
    this.#rest();
    this.client.send("begin", { ...this.#listener.program(), text: "" }, false);
    this.#console.paper.note(WELCOME, "remark");
  }

  run() {
    this.#clear();
    this.#begin(this.#listener.program(), true);
    // A phone's keyboard would cover a picture, so there it waits for a request or a tap.
    if (hasTouchScreen()) this.#area.focus({ preventScroll: true });
    else this.#console.keyboard.focus();
    this.#area.scrollIntoView({ block: "nearest" });
  }

  #clear() {
    this.#console.paper.clear();
    this.#console.scope.clear();
    this.#console.keyboard.clear();
  }

  /** Lets go of the worker's session, and waits for a command. */
  #rest() {
    this.#current = undefined;
    this.#area.classList.remove("text-only");
    this.#setState("ready", PROMPTS[this.#listener.program().language]);
  }

  /** @param {string} line */
  #command(line) {
    // The first command finds the editor's program loaded, so that GO runs it. DIAL has no GO.
    const program = this.#listener.program();
    if (!this.#current)
      this.#begin(program.language === "dial" ? { ...program, text: "" } : program, false);
    this.client.send("command", line);
  }

  #interrupt() {
    if (!this.#current?.isLoading) return this.#current && this.client.send("interrupt");
    // Loading does not look up from its work. It has made nothing yet that could be lost.
    this.#client?.close();
    this.#console.paper.note("Stopped.", "remark");
    this.#rest();
  }

  /**
   * @param {Program} program
   * @param {boolean} starts
   */
  async #begin(program, starts) {
    const { client } = this;
    /** @type {Progress} */
    const session = { program, isLoading: true, draws: false };
    this.#current = session;
    this.#console.scope.clear();
    if (starts) this.#setState("running", "");
    try {
      await client.call("begin", program, starts);
      session.isLoading = false;
      while (this.#current === session) {
        const news = await client.call("news", this.#console.scope.seen);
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
    scope.take(news, news.isWhole);
    for (const [kind, text] of news.prints) {
      if (kind === "paper") paper.print(text);
      else paper.note(text, kind);
    }
    // A program that only prints has the scope's room for its paper.
    session.draws ||= news.willDraw || !scope.isBlank;
    if (session.draws || !paper.isBlank) this.#area.classList.toggle("text-only", !session.draws);
    const isAsking = news.state === "waiting" && this.#state !== "waiting";
    this.#setState(news.state, news.prompt);
    if (isAsking && !session.draws && hasTouchScreen()) keyboard.focus();
    if (news.draft) keyboard.prefill(news.draft);
    if (news.diagnostics.length > 0) this.#listener.diagnostics(news.diagnostics, session.program);
    if (news.listing !== null) this.#listener.listing(news.listing);
  }

  /**
   * @param {News["state"]} state
   * @param {string} prompt
   */
  #setState(state, prompt) {
    this.#state = state;
    const hasMouse = this.#listener.program().language === "dial";
    this.#console.setState(state, { hasMouse, prompt });
    // A control that is switched off cannot keep the focus.
    if (state === "ready" && document.activeElement === this.#stop) this.#console.keyboard.focus();
    this.#stop.disabled = state === "ready";
  }
}
