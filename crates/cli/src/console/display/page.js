// Connects the console to the command that serves it. The command keeps everything, so this page
// holds nothing that a reload would lose.

import { Console } from "./console.js";
import { button, find, nextFrame } from "./dom.js";

/** @import { State } from "./console.js" */
/** @import { Portion } from "./scope.js" */

/**
 * @typedef {object} Report
 * @property {number | null} version It is null while there is more of the picture to come.
 * @property {number} run Counts the sessions.
 * @property {State} state
 * @property {boolean} isTorn Whether some paper was torn off before the page could take it.
 * @property {string} paper
 * @property {number} paperEnd
 */

/** @typedef {Portion & Report} News */

/** @type {Partial<Record<State, string>>} */
const HINTS = {
  running: "Keys go to the program.",
  waiting: "Keys go to the program.",
  ready: "Type a command.",
  ended: "The program has ended.",
  closed: "The command has ended.",
};

/**
 * @param {string} route
 * @param {object} [body]
 */
async function request(route, body) {
  const reply = await fetch(route, body && { method: "POST", body: JSON.stringify(body) }).catch(
    () => {
      throw new Error("the command has ended");
    },
  );
  if (!reply.ok) throw new Error(reply.statusText);
  return reply;
}

/** @type {Promise<unknown>} */
let sending = Promise.resolve();

/**
 * Sends an event after those before it, so that they arrive in order.
 * @param {object} event
 */
function send(event) {
  sending = sending.then(() => request("event", event)).catch(() => {});
}

/** @param {string} style */
const fetchSvg = async (style) => (await request(`picture.svg?style=${style}`)).text();

/**
 * The last picture in each style, so that it can be saved when the command has gone.
 * @type {Map<string, Promise<string>>}
 */
const lastPictures = new Map();

function keepPicture() {
  for (const { value } of find("plot-style", HTMLSelectElement).options) {
    if (lastPictures.has(value)) continue;
    const svg = fetchSvg(value);
    lastPictures.set(value, svg);
    svg.catch(() => lastPictures.delete(value));
  }
}

const view = new Console(document.documentElement, {
  keys: (keys) => send({ keys }),
  point: send,
  interrupt: () => send({ interrupt: true }),
  svg: (style) => lastPictures.get(style) ?? fetchSvg(style),
});
const interrupt = button("interrupt", "interrupt", () => send({ interrupt: true }));
const restart = button("restart", "run again", () => send({ restart: true }));
const leave = button("leave", "quit", () => send({ leave: true }));

/** @type {State | undefined} */
let shown;

/** @param {State} state */
function setState(state) {
  view.setState(state, { hasMouse: document.body.classList.contains("dial") });
  if (state === shown) return;
  shown = state;
  find("hint", HTMLElement).textContent = HINTS[state] ?? "";
  interrupt.hidden = state === "ended" || state === "closed";
  restart.hidden = leave.hidden = state !== "ended";
  // A control that is hidden or switched off cannot keep the focus.
  if (document.activeElement === document.body || !document.activeElement?.checkVisibility())
    view.keyboard.focus();
}

async function follow() {
  let run = 0;
  /** @type {(version: number | null, paper: number) => Promise<News>} */
  const ask = async (version, paper) =>
    (await request("news", { version, run, paper, ...view.scope.seen })).json();
  for (let news = await ask(null, 0); ;) {
    const isWhole = news.version !== null;
    if (news.run !== run) {
      run = news.run;
      view.scope.clear();
      lastPictures.clear();
    }
    view.scope.take(news, isWhole);
    // The command gets the next frame ready while this one is drawn.
    const next = ask(news.version, news.paperEnd);
    if (news.isTorn) view.paper.tear();
    view.paper.print(news.paper);
    setState(news.state);
    if (news.state === "ended" && isWhole) keepPicture();
    [news] = await Promise.all([next, nextFrame()]);
  }
}

follow().catch(() => setState("closed"));
