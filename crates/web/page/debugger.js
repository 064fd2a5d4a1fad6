// The debugger's panel: where the run is, its calls and its variables. It is hidden until a run stops.

import { attempt, button, find, make } from "../../view/page/dom.js";

/** @import { Editor } from "./editor/editor.js" */
/** @import { CallFrame, Cell, Page, State, Variable, View } from "./protocol.js" */
/** @import { Session } from "./session.js" */

/** @type {Record<View["reason"], (place: string) => string>} */
const STATUS = {
  paused: (place) => `Paused before ${place}`,
  stopped: (place) => `Stopped in ${place}`,
  failed: (place) => `Failed in ${place}`,
  ended: () => "The program has ended",
};

/** @param {number} number */
const grouped = (number) => number.toLocaleString("en");

export class Debugger {
  #panel = find("debugger", HTMLElement);
  #status = find("debugger-status", HTMLElement);
  #back = this.#control("step-back", () => this.#stepBack());
  #step = this.#control("step", () => this.#session.client.call("step"));
  #resume = this.#control("resume", () => this.#goOn());
  /** @type {State} */
  #state = "ready";
  /** Whether the program has been edited since the panel was filled. */
  #isOutdated = false;
  /** Whether the run has gone on by more than a step since then. */
  #hasGoneOn = false;
  #session;
  #editor;

  /**
   * @param {Session} session
   * @param {Editor} editor
   */
  constructor(session, editor) {
    this.#session = session;
    this.#editor = editor;
    button("close-debugger", "close the debugger", () => session.client.call("closeDebugger"));
  }

  /**
   * @param {State} state
   * @param {boolean} isDebugging
   * @param {View | null} view
   */
  show(state, isDebugging, view) {
    const isNewState = state !== this.#state;
    this.#state = state;
    if (!isDebugging) return this.#hide();
    this.#panel.hidden = false;
    if (view) {
      this.#isOutdated = this.#hasGoneOn = false;
      this.#fill(view);
    }
    const isBusy = state === "running" || state === "waiting";
    if (isBusy && isNewState && !view) {
      this.#status.textContent = state === "waiting" ? "Waiting for input" : "Running";
      if (state === "running") this.#editor.showLine(undefined);
      else if (this.#panel.contains(document.activeElement)) this.#session.focus();
    }
    if (view?.reason === "paused") this.#takeFocus();
    this.#panel.classList.toggle("stale", isBusy && this.#hasGoneOn);
    this.#enable();
  }

  /** Says that what is shown is of an older text. */
  outdate() {
    if (this.#panel.hidden || this.#isOutdated) return;
    this.#isOutdated = true;
    this.#status.textContent = "The program has been changed since";
    this.#enable();
  }

  /**
   * A button that keeps the focus while it has nothing to do.
   * @param {string} id
   * @param {() => unknown} action
   */
  #control(id, action) {
    const control = button(id, "go on", () => control.ariaDisabled === "true" || action());
    return control;
  }

  #enable() {
    const isPaused = this.#state === "paused" && !this.#isOutdated;
    const isOver = this.#state === "ready" && !this.#isOutdated;
    this.#step.ariaDisabled = this.#resume.ariaDisabled = String(!isPaused);
    this.#back.ariaDisabled = String(!isPaused && !isOver);
  }

  #hide() {
    if (this.#panel.hidden) return;
    if (this.#panel.contains(document.activeElement)) this.#session.focus();
    this.#panel.hidden = true;
    this.#editor.showLine(undefined);
  }

  /** Puts the focus on Step, unless the user is typing in the editor or at a screen. */
  #takeFocus() {
    const focused = document.activeElement;
    if (this.#panel.contains(focused) || focused?.matches("#editor, .raster #keys")) return;
    this.#step.focus();
  }

  #goOn() {
    this.#hasGoneOn = true;
    return this.#session.client.call("resume");
  }

  async #stepBack() {
    try {
      await this.#session.client.call("stepBack");
    } catch (error) {
      this.#status.textContent = `Cannot go further back: ${error instanceof Error ? error.message : error}`;
    }
  }

  /** @param {View} view */
  #fill({ reason, calls, hasMoreCalls, variables }) {
    const current = calls.find((call) => call.line !== null);
    this.#status.textContent = STATUS[reason](current ? placeOf(current) : "a typed command");
    this.#panel.dataset.reason = reason;
    this.#editor.showLine(current?.line ?? undefined, reason === "failed");

    const entries = calls.map((call) => this.#call(call));
    if (hasMoreCalls) entries.push(make("li", { className: "none" }, "and more"));
    if (calls.length === 0) entries.push(make("li", { className: "none" }, "None"));
    find("calls", HTMLElement).replaceChildren(...entries);

    const plain = variables.flatMap(({ name, plain }) => (plain ? [cellOf(name, plain)] : []));
    const arrays = variables.flatMap(({ name, page }) => (page ? [this.#array(name, page)] : []));
    const parts = plain.length > 0 ? [make("dl", {}, ...plain), ...arrays] : arrays;
    if (parts.length === 0) parts.push(make("p", { className: "none" }, "None yet"));
    find("variables", HTMLElement).replaceChildren(...parts);
  }

  /** @param {CallFrame} call */
  #call({ name, line, text }) {
    const parts = [make("b", {}, name), " ", make("code", {}, text.replace(/^[\d.]+\s*/, ""))];
    if (line === null) return make("li", {}, make("span", {}, ...parts));
    return make("li", {}, make("button", { onclick: () => this.#editor.reveal(line) }, ...parts));
  }

  /**
   * An array's name and size, a page of its elements, and a field to turn the pages.
   * @param {Variable["name"]} name
   * @param {Page} first
   * @returns {HTMLElement}
   */
  #array(name, first) {
    const { count, kept, pageSize, isChanged } = first;
    const size = make("span", {});
    const cells = make("dl", {});
    /** @param {Page} page */
    const show = ({ start, cells: shown }) => {
      const range =
        count > pageSize ? `${grouped(start + 1)}–${grouped(start + shown.length)} of ` : "";
      const limit = kept < count ? `; only the first ${grouped(kept)} can be shown` : "";
      size.textContent = `${range}${grouped(count)} element${count > 1 ? "s" : ""}${limit}`;
      cells.replaceChildren(...shown.map((cell) => cellOf(cell.subscripts.join(","), cell)));
    };
    show(first);
    const heading = make(
      "div",
      { className: "bar" },
      make("h3", { className: isChanged ? "changed" : "" }, name),
      size,
    );
    if (kept > pageSize) {
      const page = make("input", {
        type: "number",
        min: "1",
        max: String(Math.ceil(kept / pageSize)),
        value: String(first.start / pageSize + 1),
        ariaLabel: `Page of ${name}`,
      });
      page.oninput = () =>
        attempt("turn the page", async () => {
          const index = Math.min(
            kept,
            pageSize * Math.max(0, Math.floor(page.valueAsNumber - 1 || 0)),
          );
          const turned = await this.#session.client.call("elements", name, index);
          if (turned) show(turned);
        });
      heading.append(make("label", { className: "end" }, "Page ", page));
    }
    return make("div", { className: "array" }, heading, cells);
  }
}

/**
 * Where a call is, by the program's own numbers if it has any.
 * @param {CallFrame} call
 */
function placeOf({ name, line }) {
  return /^(step|line|function) /.test(name) ? name : `line ${line}`;
}

/**
 * @param {string} label
 * @param {Cell} cell
 */
function cellOf(label, { value, isChanged }) {
  const shown = isChanged ? make("mark", { title: "Changed" }, value) : value;
  return make(
    "div",
    { className: isChanged ? "changed" : "" },
    make("dt", {}, label),
    make("dd", {}, shown),
  );
}
