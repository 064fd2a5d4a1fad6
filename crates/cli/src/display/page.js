// Shows the scope and the paper, and sends keys and clicks back. The server keeps everything, so
// this page holds nothing that a reload would lose.
"use strict";

const SIZE = 1024, CHARACTER_WIDTH = 14;
const SCALE = Math.min(2, Math.ceil(devicePixelRatio));
// A layer with more items than this is drawn once, on a canvas of its own, and then copied.
const LARGE = 2000;
// Older paper than this many characters is left to a reload.
const PAPER_KEPT = 4 << 20;

const $ = (id) => document.getElementById(id);
const post = (route, body) => fetch(route, { method: "POST", body: JSON.stringify(body) });

function pen(canvas) {
  canvas.width = canvas.height = SIZE * SCALE;
  const context = canvas.getContext("2d");
  context.setTransform(SCALE, 0, 0, -SCALE, SCALE / 2, (SIZE - 0.5) * SCALE);
  context.strokeStyle = context.fillStyle = "#b4ffce";
  context.lineCap = "round";
  return context;
}

function draw(context, strokes, width) {
  context.lineWidth = width;
  for (const [kind, x1, y1, x2, y2] of strokes) {
    if (kind === "dot") {
      context.fillRect(x1 - 1.5, y1 - 1.5, 3, 3);
      continue;
    }
    context.setLineDash(kind === "dashed" ? [9, 7] : []);
    context.beginPath();
    context.moveTo(x1, y1);
    context.lineTo(x2, y2);
    context.stroke();
  }
}

const svg = (name) => document.createElementNS("http://www.w3.org/2000/svg", name);

class Layer {
  count = 0;
  strokes = [];
  cache = null;
  lettering = svg("g");

  // Takes items in the .txt picture format.
  add(items) {
    this.count += items.length;
    for (const item of items) {
      const [kind, ...rest] = item.split(" ");
      if (kind === "text") this.write(+rest[0], +rest[1], rest.slice(2).join(" "));
      else this.strokes.push([kind, ...rest.map(Number)]);
    }
    if (this.count > LARGE) {
      this.cache ??= pen(document.createElement("canvas"));
      draw(this.cache, this.strokes.splice(0), 1 / SCALE);
    }
  }

  write(x, y, text) {
    const element = this.lettering.appendChild(svg("text"));
    element.setAttribute("x", x);
    element.setAttribute("y", SIZE - 1 - y);
    element.setAttribute("textLength", [...text].length * CHARACTER_WIDTH);
    element.textContent = text;
  }
}

const screen = pen($("strokes"));
let layers = new Map();

function show(news) {
  const old = layers;
  layers = new Map(news.map(({ edition }) => [edition, old.get(edition) ?? new Layer()]));
  const isSame = layers.size === old.size && news.every((layer) => old.has(layer.edition) && !layer.items.length);
  if (isSame) return;
  news.forEach(({ edition, items }) => layers.get(edition).add(items));
  old.forEach((layer, edition) => layers.has(edition) || layer.lettering.remove());

  screen.clearRect(-1, -1, SIZE + 2, SIZE + 2);
  for (const layer of layers.values()) {
    if (!layer.lettering.isConnected) $("lettering").append(layer.lettering);
    draw(screen, layer.strokes, 1.8);
    if (!layer.cache) continue;
    screen.save();
    screen.resetTransform();
    screen.drawImage(layer.cache.canvas, 0, 0);
    screen.restore();
  }
  $("scope").dataset.items = [...layers.values()].reduce((sum, layer) => sum + layer.count, 0);
}

let paperShown = 0;

function print(text) {
  if (!text) return;
  const roll = $("roll"), paper = $("paper");
  const isAtEnd = roll.scrollHeight - roll.scrollTop - roll.clientHeight < 40;
  paper.append(text);
  paperShown += text.length;
  while (paperShown - paper.firstChild.length > PAPER_KEPT) {
    paperShown -= paper.removeChild(paper.firstChild).length;
  }
  if (isAtEnd) roll.scrollTop = roll.scrollHeight;
}

function setState(state) {
  $("state").textContent = $("state").className = state;
}

async function follow() {
  let version = null, paper = 0, portions = 1;
  for (;;) {
    const counts = Object.fromEntries([...layers].map(([edition, layer]) => [edition, layer.count]));
    const news = await (await post("news", { version, paper, portions, layers: counts })).json();
    // A picture that changes before all of it has come would never be seen whole.
    const isOvertaken = [...layers.keys()].some((old) => !news.layers.some(({ edition }) => edition === old));
    if (isOvertaken && news.version === null) portions *= 2;
    ({ version, paperEnd: paper } = news);
    show(news.layers);
    print(news.paper);
    setState(news.state);
    if (news.state === "ended" && version !== null) keepPicture();
    await new Promise((resume) => setTimeout(resume, 10));
  }
}

// Saving must still work when the command has gone.
async function keepPicture() {
  if ($("save").protocol === "blob:") return;
  $("save").href = URL.createObjectURL(await (await fetch("picture.svg")).blob());
}

// Events are sent one after another, so that they arrive in order.
let sending = Promise.resolve();
function send(event) {
  sending = sending.then(() => post("event", event)).catch(() => {});
}

const NAMED_KEYS = { Enter: "\r", Tab: "\t", Backspace: "\x7f", Delete: "\x7f", Escape: "\x1b" };

addEventListener("keydown", (event) => {
  const isControl = event.ctrlKey && !event.altKey; // both together are AltGr
  if (isControl && event.key === "c" && getSelection().isCollapsed) return send({ interrupt: true });
  const keys = NAMED_KEYS[event.key] ?? event.key;
  if (event.metaKey || isControl || [...keys].length !== 1) return;
  event.preventDefault();
  send({ keys });
});

addEventListener("paste", (event) => {
  send({ keys: event.clipboardData.getData("text").replace(/\r?\n/g, "\r") });
});

$("scope").addEventListener("mousedown", (event) => {
  event.preventDefault();
  const box = $("scope").getBoundingClientRect();
  const chosen = +document.querySelector("[name=switch]:checked").value;
  send({
    x: Math.floor(((event.clientX - box.left) / box.width) * SIZE),
    y: SIZE - 1 - Math.floor(((event.clientY - box.top) / box.height) * SIZE),
    switch: event.button > 0 ? Math.min(event.button + 1, 3) : event.altKey ? 3 : event.shiftKey ? 2 : chosen,
  });
});
$("scope").addEventListener("contextmenu", (event) => event.preventDefault());
$("interrupt").addEventListener("click", () => send({ interrupt: true }));

follow().catch(() => setState("closed"));
