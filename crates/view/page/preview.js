// The picture in the paper style, shown over the scope just as it would be saved.

import { find } from "./dom.js";

/** While the picture changes, the pause after each drawing is this many times what it took. */
const PAUSE_RATIO = 3;
/** The shortest such pause, in milliseconds. */
const SHORTEST_PAUSE = 30;

export class Preview {
  #style = find("plot-style", HTMLSelectElement);
  #image = find("preview", HTMLImageElement);
  #isStale = false;
  #isDrawing = false;
  #svg;

  /** @param {(style: string) => Promise<string>} svg Draws the picture in a plot style. */
  constructor(svg) {
    this.#svg = svg;
    this.#style.addEventListener("change", () => this.refresh());
  }

  /** Catches up with the picture, and with the choice of style. */
  async refresh() {
    this.#isStale = true;
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    while (this.#isStale && this.#style.value === "paper") {
      this.#isStale = false;
      const start = performance.now();
      await this.#draw();
      const pause = Math.max(SHORTEST_PAUSE, PAUSE_RATIO * (performance.now() - start));
      await new Promise((resume) => setTimeout(resume, pause));
    }
    if (this.#style.value !== "paper") this.#image.hidden = true;
    this.#isDrawing = false;
  }

  async #draw() {
    try {
      const svg = new Blob([await this.#svg("paper")], { type: "image/svg+xml" });
      URL.revokeObjectURL(this.#image.src);
      this.#image.src = URL.createObjectURL(svg);
      await this.#image.decode();
      this.#image.hidden = false;
    } catch {
      // The session has gone, and the scope still has its last picture.
      this.#image.hidden = true;
    }
  }
}
