// The console that `--display` and the playground share: scope, paper, keyboard and mouse.

import { button, find, notify } from "./dom.js";
import { Keyboard } from "./keyboard.js";
import { Mouse } from "./mouse.js";
import { Paper } from "./paper.js";
import { Preview } from "./preview.js";
import { download, toPng } from "./saving.js";
import { Scope } from "./scope.js";

/** @import { Press } from "./mouse.js" */

/**
 * What the console is connected to.
 * @typedef {object} Connection
 * @property {(keys: string) => void} keys
 * @property {(line: string) => void} [command] Takes a line that was typed at a prompt.
 * @property {(press: Press) => void} point
 * @property {() => void} interrupt
 * @property {(style: string) => Promise<string>} svg Draws the picture in a plot style.
 */

/** @typedef {"running" | "waiting" | "paused" | "ready" | "ended" | "closed"} State */

export class Console {
  /** @readonly */
  paper = new Paper();
  /** @readonly */
  scope;
  /** @readonly */
  keyboard;
  #mouse;
  #state = find("state", HTMLOutputElement);

  /**
   * @param {HTMLElement} area Keys that are pressed within this are the program's.
   * @param {Connection} connection
   */
  constructor(area, connection) {
    const preview = new Preview(connection.svg);
    this.scope = new Scope(() => preview.refresh());
    this.#mouse = new Mouse(connection.point);
    this.keyboard = new Keyboard(area, {
      keys: (keys) => {
        this.paper.scrollToEnd();
        connection.keys(keys);
      },
      line: (text) => {
        this.paper.scrollToEnd();
        connection.command?.(text);
      },
      interrupt: connection.interrupt,
    });
    // A raster is where the typing is seen, so a tap on it brings up a phone's keyboard.
    find("tube", HTMLElement).addEventListener(
      "click",
      () => this.scope.hasRaster && this.keyboard.focus(),
    );
    const svg = () => connection.svg(find("plot-style", HTMLSelectElement).value);
    button("save-svg", "save the picture", async () => download("picture.svg", await svg()));
    button("save-png", "save the picture", async () =>
      download("picture.png", await toPng(await svg())),
    );
    button("save-paper", "save the paper", () => {
      if (!this.paper.isWhole) notify("The paper was too long to keep. This is its last part.");
      download("paper.txt", this.paper.text);
    });
  }

  /**
   * Shows what the session is doing, and offers only the controls that it will obey.
   * @param {State} state
   * @param {{ hasMouse: boolean, prompt?: string }} language With a prompt, the console gathers
   *   each command into a line.
   */
  setState(state, { hasMouse, prompt }) {
    const isBusy = state === "running" || state === "waiting";
    if (this.#state.value !== state) this.#state.value = this.#state.className = state;
    this.#mouse.mode = !hasMouse ? "absent" : isBusy ? "live" : "idle";
    if (state === "ended" || state === "closed") this.keyboard.mode = "nothing";
    else if (this.scope.hasRaster) this.keyboard.mode = "screen";
    else this.keyboard.mode = isBusy || prompt === undefined ? "teletype" : { prompt };
  }
}
