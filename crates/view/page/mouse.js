// DIAL's mouse: a pointer or a finger on the scope, or the arrow keys and Enter.

import { find } from "./dom.js";
import { SIZE } from "./layer.js";

/** @typedef {{ x: number, y: number, switch: number }} Press */

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** How far an arrow key moves the sight, unless Shift is held. */
const STRIDE = 16;

/** @param {number} coordinate */
const onScreen = (coordinate) => Math.max(0, Math.min(SIZE - 1, Math.floor(coordinate)));

export class Mouse {
  #scope = find("scope", HTMLElement);
  #switches = find("switches", HTMLFieldSetElement);
  #sight = find("sight", HTMLElement);
  #x = SIZE / 2;
  #y = SIZE / 2;
  #send;

  /** @param {(press: Press) => void} send */
  constructor(send) {
    this.#send = send;
    this.#scope.addEventListener("mousedown", (event) => this.#click(event));
    this.#scope.addEventListener("keydown", (event) => this.#key(event));
    this.#scope.addEventListener("contextmenu", (event) => this.#isLive && event.preventDefault());
  }

  /** @param {"absent" | "idle" | "live"} mode */
  set mode(mode) {
    this.#switches.hidden = mode === "absent";
    this.#switches.disabled = mode !== "live";
    this.#scope.tabIndex = mode === "live" ? 0 : -1;
    this.#scope.role = mode === "live" ? "application" : "img";
  }

  get #isLive() {
    return !this.#switches.disabled;
  }

  /** @param {MouseEvent} event */
  #click(event) {
    if (!this.#isLive) return;
    // A drag selects nothing, and the middle button does not scroll.
    event.preventDefault();
    this.#scope.focus({ preventScroll: true, focusVisible: false });
    const box = this.#scope.getBoundingClientRect();
    const down = Math.floor(((event.clientY - box.top) / box.height) * SIZE);
    this.#move(((event.clientX - box.left) / box.width) * SIZE, SIZE - 1 - down);
    this.#press(event, event.button > 0 ? Math.min(event.button + 1, 3) : undefined);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const arrow = ARROWS[event.key];
    const stride = event.shiftKey ? 1 : STRIDE;
    if (!this.#isLive || event.ctrlKey || event.metaKey) return;
    if (arrow) {
      this.#move(this.#x + stride * arrow[0], this.#y + stride * arrow[1]);
      this.#sight.hidden = false;
    } else if (event.key === "Enter" && !this.#sight.hidden) this.#press(event);
    else return;
    event.preventDefault();
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  #move(x, y) {
    this.#x = onScreen(x);
    this.#y = onScreen(y);
    this.#sight.style.left = `${(100 * this.#x) / SIZE}%`;
    this.#sight.style.bottom = `${(100 * this.#y) / SIZE}%`;
    this.#sight.hidden = true;
  }

  /**
   * @param {MouseEvent | KeyboardEvent} event
   * @param {number} [button] The switch, if a button other than the first has chosen it.
   */
  #press({ altKey, shiftKey }, button) {
    const chosen = Number(this.#switches.querySelector(":checked")?.getAttribute("value") ?? 1);
    this.#send({ x: this.#x, y: this.#y, switch: button ?? (altKey ? 3 : shiftKey ? 2 : chosen) });
  }
}
