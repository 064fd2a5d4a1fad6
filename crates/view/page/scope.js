// The scope: keeps a copy of the picture, and draws only what has changed.
//
// Layers that have outlived another are on one surface and the rest on a second, so an animation does
// not redraw its background. The glow is a small copy of both, stretched: a blur at full size would
// cost more than the drawing.

import { find, make, contextOf } from "./dom.js";
import { BEAM, Layer, SIZE, chooseFont } from "./layer.js";
import { Raster } from "./raster.js";

/** @import { Progress } from "./layer.js" */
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
const DENSE = 2000;
/** The most items of a layer that are drawn in one frame. */
const ITEMS_PER_FRAME = 60_000;
/** A dense picture that changes within this many milliseconds goes without its glow. */
const RAPID = 150;
/** The most labels that are given to a screen reader. */
const LABELS_READ = 100;

/** A canvas, and how much of which layers is on it. */
class Surface {
  #context;
  /** @type {Map<Layer, Progress>} */
  #progress = new Map();
  #isDense = false;

  /** @param {string} id */
  constructor(id) {
    this.#context = contextOf(find(id, HTMLCanvasElement));
  }

  get canvas() {
    return this.#context.canvas;
  }

  /**
   * Comes closer to showing these layers and no others, and says whether it has got there.
   * @param {Set<Layer>} layers
   * @param {number} pixels
   * @param {boolean} isDense
   */
  show(layers, pixels, isDense) {
    const hasRemoved = [...this.#progress.keys()].some((layer) => !layers.has(layer));
    if (hasRemoved || pixels !== this.canvas.width || isDense !== this.#isDense) {
      this.#clear(pixels, isDense);
    }
    this.canvas.hidden = layers.size === 0;
    let isDone = true;
    for (const layer of layers) {
      const progress = this.#progress.get(layer) ?? {
        items: 0,
        lines: 0,
        dashes: 0,
        dots: 0,
        labels: 0,
      };
      const start = progress.items;
      this.#progress.set(layer, progress);
      if (start < layer.count) layer.draw(this.#context, progress, ITEMS_PER_FRAME);
      isDone &&= progress.items - start < ITEMS_PER_FRAME;
    }
    return isDone;
  }

  /**
   * @param {number} pixels
   * @param {boolean} isDense
   */
  #clear(pixels, isDense) {
    const context = this.#context;
    const scale = pixels / SIZE;
    if (pixels === context.canvas.width) {
      context.clearRect(-1, -1, SIZE + 2, SIZE + 2);
    } else {
      context.canvas.width = context.canvas.height = pixels;
      context.setTransform(scale, 0, 0, scale, scale / 2, scale / 2);
      context.strokeStyle = context.fillStyle = `rgb(${BEAM})`;
      chooseFont(context);
    }
    context.lineWidth = isDense ? 0.99 / scale : Math.max(1.8, 1 / scale);
    context.lineCap = isDense ? "butt" : "round";
    this.#progress.clear();
    this.#isDense = isDense;
  }
}

export class Scope {
  #element = find("scope", HTMLElement);
  #lettering = find("lettering", HTMLElement);
  #steady = new Surface("steady");
  #fresh = new Surface("fresh");
  #glow = contextOf(find("glow", HTMLCanvasElement));
  #raster = new Raster();
  /** @type {Map<number, Layer>} */
  #layers = new Map();
  /** @type {WeakSet<Layer>} */
  #staticLayers = new WeakSet();
  #portions = 1;
  #pixels = 0;
  #isScheduled = false;
  #lastDrawn = -Infinity;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #glowTimer;
  #onDraw;

  /** @param {() => void} onDraw */
  constructor(onDraw) {
    this.#onDraw = onDraw;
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
    const hasRemoved = [...old.keys()].some((edition) => !this.#layers.has(edition));
    if (hasRemoved) {
      for (const layer of old.values()) this.#staticLayers.add(layer);
    }
    // A picture that changes before all of it has come would never be seen whole.
    if (hasRemoved && !isWhole) this.#portions *= 2;
    if (hasRemoved || layers.some(({ items }) => items.length > 0)) this.#drawSoon();
  }

  clear() {
    this.take({ layers: [], raster: null }, true);
    this.#portions = 1;
  }

  #drawSoon() {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    requestAnimationFrame(() => {
      this.#isScheduled = false;
      this.#draw();
      this.#describe();
      this.#onDraw();
    });
  }

  #draw() {
    if (this.#pixels === 0) return;
    const layers = [...this.#layers.values()];
    const isDense = this.#count > DENSE;
    for (const surface of [this.#steady, this.#fresh]) {
      const own = layers.filter(
        (layer) => this.#staticLayers.has(layer) === (surface === this.#steady),
      );
      if (!surface.show(new Set(own), this.#pixels, isDense)) this.#drawSoon();
    }
    const isRapid = isDense && performance.now() - this.#lastDrawn < RAPID;
    this.#lastDrawn = performance.now();
    this.#glow.canvas.hidden = true;
    clearTimeout(this.#glowTimer);
    if (isRapid) this.#glowTimer = setTimeout(() => this.#drawGlow(), 2 * RAPID);
    else if (layers.length > 0) this.#drawGlow();
  }

  #drawGlow() {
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
