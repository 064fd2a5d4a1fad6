// The keyboard: single keys for a running program, and whole lines at a prompt.
//
// A phone's keyboard and an input method report text and not keys, and only to a field. So there is
// one at the end of the paper, which is emptied as soon as its text is final.

import { find } from "./dom.js";

/**
 * @typedef {object} Listener
 * @property {(keys: string) => void} keys
 * @property {(line: string) => void} line
 * @property {() => void} interrupt
 */

/**
 * What the keys that have names send. Tab is left to the browser, and has a button instead.
 * @type {Record<"teletype" | "screen", Record<string, string | undefined>>}
 */
const LAYOUTS = {
  teletype: { Enter: "\r", Backspace: "\x7f", Delete: "\x7f", Escape: "\x1b" },
  screen: {
    Enter: "\r",
    Backspace: "\b",
    ArrowLeft: "←",
    ArrowUp: "↑",
    ArrowRight: "→",
    ArrowDown: "↓",
  },
};

export class Keyboard {
  #field = find("keys", HTMLInputElement);
  #prompt = find("prompt", HTMLElement);
  #keypad = find("keypad", HTMLFieldSetElement);
  #takesLines = false;
  #layout = LAYOUTS.teletype;
  #isComposing = false;
  /** @type {string[]} */
  #history = [];
  #recalled = 0;
  #listener;

  /**
   * @param {HTMLElement} area Keys that are pressed within this are the program's.
   * @param {Listener} listener
   */
  constructor(area, listener) {
    this.#listener = listener;
    area.addEventListener("keydown", (event) => this.#press(event));
    area.addEventListener("paste", (event) => this.#paste(event));
    this.#field.addEventListener("input", () => this.#flush());
    this.#field.addEventListener("compositionstart", () => (this.#isComposing = true));
    this.#field.addEventListener("compositionend", () => {
      this.#isComposing = false;
      this.#flush();
    });
    // A phone's keyboard stays up while its field keeps the focus.
    this.#keypad.addEventListener("mousedown", (event) => event.preventDefault());
    this.#keypad.addEventListener("click", ({ target }) => {
      if (target instanceof HTMLButtonElement) listener.keys(String.fromCodePoint(+target.value));
    });
    find("roll", HTMLElement).addEventListener("click", () => hasSelection() || this.focus());
  }

  /**
   * Says what is read: lines, after a prompt; the single keys of some layout; or nothing.
   * @param {{ prompt: string } | keyof typeof LAYOUTS | "nothing"} mode
   */
  set mode(mode) {
    this.#takesLines = typeof mode === "object";
    const prompt = typeof mode === "object" ? mode.prompt : "";
    if (this.#prompt.textContent !== prompt) this.#prompt.textContent = prompt;
    this.#field.disabled = mode === "nothing";
    this.#keypad.disabled = mode === "nothing" || this.#takesLines;
    this.#layout = mode === "screen" ? LAYOUTS.screen : LAYOUTS.teletype;
    this.#flush();
  }

  /**
   * Puts text before whatever has been typed at the prompt.
   * @param {string} text
   */
  prefill(text) {
    this.#type(text + this.#field.value);
  }

  clear() {
    this.#setLine("");
  }

  focus() {
    this.#field.focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { key, target } = event;
    if (event.defaultPrevented || event.isComposing || this.#field.disabled) return;
    // Control and Alt together are AltGr.
    if (event.metaKey || (event.ctrlKey && !event.altKey)) {
      const isC = key === "c" || (event.code === "KeyC" && !/[a-z]/i.test(key));
      const isCopy = hasSelection() || this.#field.selectionStart !== this.#field.selectionEnd;
      if (event.ctrlKey && isC && !isCopy) this.#interrupt();
      return;
    }
    const isCharacter = [...key].length === 1;
    const isOnControl = target instanceof Element && target.matches("button, select, [type=radio]");
    if (isOnControl && (!isCharacter || key === " " || target.matches("select"))) return;

    if (this.#takesLines) {
      if (isCharacter) this.focus();
      else if (target === this.#field && this.#edit(key)) event.preventDefault();
      return;
    }
    const keys = isCharacter ? key : this.#layout[key];
    if (keys === undefined) return;
    event.preventDefault();
    this.#listener.keys(keys);
  }

  #interrupt() {
    this.clear();
    this.#listener.interrupt();
  }

  /**
   * Obeys a key at the prompt, if the field would not.
   * @param {string} key
   */
  #edit(key) {
    if (key === "Enter") this.#type(`${this.#field.value}\r`);
    else if (key === "ArrowUp") this.#recall(this.#recalled - 1);
    else if (key === "ArrowDown") this.#recall(this.#recalled + 1);
    else return false;
    return true;
  }

  /** @param {number} index */
  #recall(index) {
    if (index < 0 || index > this.#history.length) return;
    this.#recalled = index;
    this.#setLine(this.#history[index] ?? "");
  }

  /** @param {ClipboardEvent} event */
  #paste(event) {
    const text = event.clipboardData?.getData("text").replace(/\r?\n/g, "\r") ?? "";
    if (this.#field.disabled || (this.#takesLines && !text.includes("\r"))) return;
    event.preventDefault();
    const { value, selectionStart, selectionEnd } = this.#field;
    this.#type(value.slice(0, selectionStart ?? 0) + text + value.slice(selectionEnd ?? 0));
  }

  /**
   * Takes text in place of the field's. At a prompt, its unfinished line stays in the field.
   * @param {string} text
   */
  #type(text) {
    if (!this.#takesLines) {
      this.clear();
      if (text) this.#listener.keys(text);
      return;
    }
    const lines = text.split("\r");
    this.#setLine(lines.pop() ?? "");
    for (const line of lines) {
      if (line.trim() && line !== this.#history.at(-1)) this.#history.push(line);
      this.#recalled = this.#history.length;
      this.#listener.line(line);
    }
  }

  /** Passes on the field's text, if it is final, and fits the field to what is left. */
  #flush() {
    if (!this.#takesLines && !this.#isComposing && this.#field.value) this.#type(this.#field.value);
    this.#field.style.width = `${this.#field.value.length + 2}ch`;
  }

  /** @param {string} text */
  #setLine(text) {
    this.#field.value = text;
    this.#flush();
  }
}

function hasSelection() {
  return getSelection()?.isCollapsed === false;
}
