// The scope: keeps a copy of the picture, and draws only what has changed.
//
// Layers that have outlived another are on one plate and the rest on a second, so an animation does
// not redraw its background. The glow is a small copy of both, stretched: a blur at full size would
// cost more than the drawing.

import { find, make, penOf } from "./dom.js";
import { BEAM, Layer, SIZE, chooseType } from "./layer.js";
import { Raster } from "./raster.js";

/** @import { Mark } from "./layer.js" */
/** @import { Edition } from "./raster.js" */

/**
 * What the scope has, so that it can be sent only the rest.
 * @typedef {{ portions: number, layers: Record<number, number>, raster: number | null }} Seen
 */

/**
 * Each of the picture's layers, with those of its items that the scope lacks, or with some of them.
 * @typedef {{ layers: { edition: number, items: string[] }[], raster: Edition | null }} Portion
 */

const GLOW = "#1fe06a";
/** A picture of more items than this is drawn in hairlines, which are many times quicker. */
const CROWDED = 2000;
/** The most items of a layer that are drawn in one frame. */
const ITEMS_PER_FRAME = 60_000;
/** A crowded picture that changes within this many milliseconds goes without its glow. */
const HURRY = 150;
/** The most labels that are given to a screen reader. */
const LABELS_READ = 100;

/** A canvas, and how much of which layers is on it. */
class Plate {
  #pen;
  /** @type {Map<Layer, Mark>} */
  #marks = new Map();
  #isCrowded = false;

  /** @param {string} id */
  constructor(id) {
    this.#pen = penOf(find(id, HTMLCanvasElement));
  }

  get canvas() {
    return this.#pen.canvas;
  }

  /**
   * Comes closer to showing these layers and no others, and says whether it has got there.
   * @param {Set<Layer>} layers
   * @param {number} pixels
   * @param {boolean} isCrowded
   */
  show(layers, pixels, isCrowded) {
    const hasLost = [...this.#marks.keys()].some((layer) => !layers.has(layer));
    if (hasLost || pixels !== this.canvas.width || isCrowded !== this.#isCrowded) {
      this.#wipe(pixels, isCrowded);
    }
    this.canvas.hidden = layers.size === 0;
    let isDone = true;
    for (const layer of layers) {
      const mark = this.#marks.get(layer) ?? { items: 0, lines: 0, dashes: 0, dots: 0, labels: 0 };
      const start = mark.items;
      this.#marks.set(layer, mark);
      if (start < layer.count) layer.draw(this.#pen, mark, ITEMS_PER_FRAME);
      isDone &&= mark.items - start < ITEMS_PER_FRAME;
    }
    return isDone;
  }

  /**
   * @param {number} pixels
   * @param {boolean} isCrowded
   */
  #wipe(pixels, isCrowded) {
    const pen = this.#pen;
    const scale = pixels / SIZE;
    if (pixels === pen.canvas.width) {
      pen.clearRect(-1, -1, SIZE + 2, SIZE + 2);
    } else {
      pen.canvas.width = pen.canvas.height = pixels;
      pen.setTransform(scale, 0, 0, scale, scale / 2, scale / 2);
      pen.strokeStyle = pen.fillStyle = `rgb(${BEAM})`;
      chooseType(pen);
    }
    pen.lineWidth = isCrowded ? 0.99 / scale : Math.max(1.8, 1 / scale);
    pen.lineCap = isCrowded ? "butt" : "round";
    this.#marks.clear();
    this.#isCrowded = isCrowded;
  }
}

export class Scope {
  #element = find("scope", HTMLElement);
  #lettering = find("lettering", HTMLElement);
  #steady = new Plate("steady");
  #fresh = new Plate("fresh");
  #glow = penOf(find("glow", HTMLCanvasElement));
  #raster = new Raster();
  /** @type {Map<number, Layer>} */
  #layers = new Map();
  /** @type {WeakSet<Layer>} */
  #survivors = new WeakSet();
  #portions = 1;
  #pixels = 0;
  #isDue = false;
  #drawn = -Infinity;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #afterglow;

  constructor() {
    new ResizeObserver(([{ contentRect }]) => {
      this.#pixels = Math.min(2 * SIZE, Math.round(contentRect.width * devicePixelRatio));
      this.#drawSoon();
    }).observe(this.#element);
  }

  /** @returns {Seen} */
  get seen() {
    const counts = [...this.#layers].map(([edition, { count }]) => [edition, count]);
    return {
      portions: this.#portions,
      layers: Object.fromEntries(counts),
      raster: this.#raster.edition,
    };
  }

  get isBlank() {
    return this.#count === 0 && !this.hasRaster;
  }

  get hasRaster() {
    return this.#raster.edition !== null;
  }

  get #count() {
    return [...this.#layers.values()].reduce((sum, { count }) => sum + count, 0);
  }

  /**
   * Takes in a portion, to be drawn in the next frame.
   * @param {Portion} portion
   * @param {boolean} isWhole Whether it is all that the scope lacked.
   */
  take({ layers, raster }, isWhole) {
    if ((raster?.edition ?? null) !== this.#raster.edition) this.#drawSoon();
    this.#raster.show(raster);
    const old = this.#layers;
    this.#layers = new Map(layers.map(({ edition }) => [edition, old.get(edition) ?? new Layer()]));
    for (const { edition, items } of layers) this.#layers.get(edition)?.add(items);
    const hasLost = [...old.keys()].some((edition) => !this.#layers.has(edition));
    if (hasLost) old.forEach((layer) => this.#survivors.add(layer));
    // A picture that changes before all of it has come would never be seen whole.
    if (hasLost && !isWhole) this.#portions *= 2;
    if (hasLost || layers.some(({ items }) => items.length > 0)) this.#drawSoon();
  }

  clear() {
    this.take({ layers: [], raster: null }, true);
    this.#portions = 1;
  }

  #drawSoon() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      this.#draw();
      this.#describe();
    });
  }

  #draw() {
    if (this.#pixels === 0) return;
    const layers = [...this.#layers.values()];
    const isCrowded = this.#count > CROWDED;
    for (const plate of [this.#steady, this.#fresh]) {
      const own = layers.filter((layer) => this.#survivors.has(layer) === (plate === this.#steady));
      if (!plate.show(new Set(own), this.#pixels, isCrowded)) this.#drawSoon();
    }
    const isHurried = isCrowded && performance.now() - this.#drawn < HURRY;
    this.#drawn = performance.now();
    this.#glow.canvas.hidden = true;
    clearTimeout(this.#afterglow);
    if (isHurried) this.#afterglow = setTimeout(() => this.#light(), 2 * HURRY);
    else if (layers.length > 0) this.#light();
  }

  #light() {
    const glow = this.#glow;
    const { width } = glow.canvas;
    glow.canvas.hidden = false;
    glow.reset();
    glow.imageSmoothingQuality = "medium";
    glow.filter = "blur(1px)";
    for (const { canvas } of [this.#steady, this.#fresh]) {
      if (!canvas.hidden) glow.drawImage(canvas, 0, 0, width, width);
    }
    glow.filter = "none";
    glow.globalCompositeOperation = "source-in";
    glow.fillStyle = GLOW;
    glow.fillRect(0, 0, width, width);
  }

  #describe() {
    const labels = [...this.#layers.values()].flatMap(({ labels }) => labels.slice(0, LABELS_READ));
    const lines = [...this.#raster.text, ...labels.slice(0, LABELS_READ).map(({ text }) => text)];
    this.#lettering.replaceChildren(...lines.map((line) => make("p", {}, line)));
    this.#element.dataset.items = String(this.#count);
  }
}
