// A screen of dots, which the scope shows in place of lines.

import { find, make, contextOf } from "./dom.js";

/**
 * @typedef {object} Frame
 * @property {number} width
 * @property {number} height
 * @property {[number, number]} aspect The shape of the whole screen.
 * @property {[number, number, number][]} palette
 * @property {string} dots From the top left. `0` is the palette's first colour, and so on by code.
 * @property {string[]} text What the rows say.
 * @property {number} bells How often the program has rung the bell.
 */

/**
 * The frame is left out if the scope has that edition.
 * @typedef {{ edition: number, frame?: Frame }} Edition
 */

const BELL = { hertz: 1400, seconds: 0.04, volume: 0.04 };

export class Raster {
  #context = contextOf(find("dots", HTMLCanvasElement));
  #dots = contextOf(make("canvas", {}));
  /** @type {number | null} */
  #edition = null;
  /** @type {readonly string[]} */
  #text = [];
  #bells = 0;

  /** It is null if there is no raster. */
  get edition() {
    return this.#edition;
  }

  get text() {
    return this.#text;
  }

  /** @param {Edition | null} raster */
  show(raster) {
    this.#edition = raster?.edition ?? null;
    document.body.classList.toggle("raster", raster !== null);
    if (!raster) {
      this.#text = [];
      this.#bells = 0;
    }
    if (!raster?.frame) return;
    const { width, height, aspect, palette, dots, text, bells } = raster.frame;
    if (bells > this.#bells) ring();
    this.#bells = bells;
    const { canvas } = this.#dots;
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      Object.assign(this.#context.canvas, { width: 2 * width, height: 2 * height });
      this.#context.imageSmoothingEnabled = false;
    }
    document.body.style.setProperty("--aspect", String(aspect[0] / aspect[1]));
    const colours = new Uint32Array(
      Uint8Array.from(palette.flatMap((rgb) => [...rgb, 255])).buffer,
    );
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    for (let at = 0; at < pixels.length; at++) pixels[at] = colours[dots.charCodeAt(at) - 48];
    this.#dots.putImageData(image, 0, 0);
    // Doubled sharply and then stretched smoothly, the dots are crisp and even at any size.
    this.#context.drawImage(canvas, 0, 0, 2 * width, 2 * height);
    this.#text = text;
  }
}

/** @type {AudioContext | undefined} */
let audio;

/** Beeps, unless the user has yet to touch the page: a browser would save the sound for later. */
function ring() {
  if (!navigator.userActivation.hasBeenActive) return;
  audio ??= new AudioContext();
  const tone = new OscillatorNode(audio, { type: "square", frequency: BELL.hertz });
  tone.connect(new GainNode(audio, { gain: BELL.volume })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + BELL.seconds);
}
