// Connects the console to the worker, and replaces the worker if need be.

import { Console } from "./console.js";
import { button, find, nextFrame } from "./dom.js";
import { Remote } from "./client.js";

/** @import { Bytes, News, Problem, Program } from "./protocol.js" */

/**
 * @typedef {object} Surroundings
 * @property {() => Program} program What is in the editor.
 * @property {() => Iterable<[string, Bytes]>} files
 * @property {(name: string, bytes: Bytes | undefined) => void} file A program has written a file,
 *   or deleted it.
 * @property {(problems: Problem[], program: Program) => void} problems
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
  #surroundings;
  /** @type {Remote | undefined} */
  #remote;
  /**
   * Stands for the worker's session, if it has one that belongs to this paper.
   * @type {Progress | undefined}
   */
  #current;
  /** @type {News["state"]} */
  #state = "ready";

  /** @param {Surroundings} surroundings */
  constructor(surroundings) {
    this.#surroundings = surroundings;
    this.#console = new Console(this.#area, {
      keys: (keys) => this.remote.send("keys", keys),
      command: (line) => this.#command(line),
      point: (press) => this.remote.send("point", press),
      interrupt: () => this.#interrupt(),
      svg: (style) => this.remote.call("svg", style),
    });
  }

  /** The worker, which is started if there is none. */
  get remote() {
    if (this.#remote?.isOpen) return this.#remote;
    const remote = new Remote({
      file: this.#surroundings.file,
      crash: (reason) => {
        this.#console.paper.note(`error: the interpreter has stopped: ${reason}`, "error");
        this.#rest();
      },
    });
    for (const [name, bytes] of this.#surroundings.files()) remote.send("putFile", name, bytes);
    return (this.#remote = remote);
  }

  get isIdle() {
    return this.#state === "ready";
  }

  /** Puts in fresh paper, for another program. */
  reset() {
    this.#clear();
    this.#rest();
    this.remote.send("begin", { ...this.#surroundings.program(), text: "" }, false);
    this.#console.paper.note(WELCOME, "remark");
  }

  run() {
    this.#clear();
    this.#begin(this.#surroundings.program(), true);
    // A phone's keyboard would cover a picture, so there it waits for a question or a tap.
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
    this.#setState("ready", PROMPTS[this.#surroundings.program().language]);
  }

  /** @param {string} line */
  #command(line) {
    // The first command finds the editor's program loaded, so that GO runs it. DIAL has no GO.
    const program = this.#surroundings.program();
    if (!this.#current)
      this.#begin(program.language === "dial" ? { ...program, text: "" } : program, false);
    this.remote.send("command", line);
  }

  #interrupt() {
    if (!this.#current?.isLoading) return this.#current && this.remote.send("interrupt");
    // Loading does not look up from its work. It has made nothing yet that could be lost.
    this.#remote?.close();
    this.#console.paper.note("Stopped.", "remark");
    this.#rest();
  }

  /**
   * @param {Program} program
   * @param {boolean} starts
   */
  async #begin(program, starts) {
    const { remote } = this;
    /** @type {Progress} */
    const session = { program, isLoading: true, draws: false };
    this.#current = session;
    this.#console.scope.clear();
    if (starts) this.#setState("running", "");
    try {
      await remote.call("begin", program, starts);
      session.isLoading = false;
      while (this.#current === session) {
        const news = await remote.call("news", this.#console.scope.seen);
        if (!news || this.#current !== session) break;
        this.#show(JSON.parse(news), session);
        await nextFrame();
      }
    } catch (error) {
      // Whatever closed the worker has told the user.
      if (remote.isOpen) throw error;
    }
  }

  /**
   * @param {News} news
   * @param {Progress} session
   */
  #show(news, session) {
    const { paper, scope, keyboard } = this.#console;
    scope.take(news, news.isWhole);
    for (const [voice, text] of news.prints) {
      if (voice === "paper") paper.print(text);
      else paper.note(text, voice);
    }
    // A program that only prints has the scope's room for its paper.
    session.draws ||= news.willDraw || !scope.isBlank;
    if (session.draws || !paper.isBlank) this.#area.classList.toggle("text-only", !session.draws);
    const isAsking = news.state === "waiting" && this.#state !== "waiting";
    this.#setState(news.state, news.prompt);
    if (isAsking && !session.draws && hasTouchScreen()) keyboard.focus();
    if (news.draft) keyboard.offer(news.draft);
    if (news.problems.length > 0) this.#surroundings.problems(news.problems, session.program);
    if (news.listing !== null) this.#surroundings.listing(news.listing);
  }

  /**
   * @param {News["state"]} state
   * @param {string} prompt
   */
  #setState(state, prompt) {
    this.#state = state;
    const hasMouse = this.#surroundings.program().language === "dial";
    this.#console.setState(state, { hasMouse, prompt });
    // A control that is switched off cannot keep the focus.
    if (state === "ready" && document.activeElement === this.#stop) this.#console.keyboard.focus();
    this.#stop.disabled = state === "ready";
  }
}
