// Joins the parts of the playground together.

import { button, tell } from "./dom.js";
import { Editor } from "./editor.js";
import { Folder } from "./files.js";
import { Library } from "./workspace.js";
import { fragmentOf } from "./link.js";
import { acceptFiles } from "./upload.js";
import { Options } from "./options.js";
import { LARGEST, programOf } from "./program.js";
import { download } from "./saving.js";
import { Session } from "./session.js";
import { offerThemes } from "./theme.js";

/** @import { Bytes, Listing } from "./protocol.js" */

/** How many milliseconds after an edit the program is checked. */
const PAUSE = 400;
/** A longer program is checked only when it is run, so that checking never holds up Stop. */
const LONGEST_REVIEWED = 50_000;

const editor = new Editor((text) => {
  library.edit({ text });
  reviewSoon();
});

const options = new Options((options) => {
  library.edit({ options });
  if (session.isIdle) session.reset();
  reviewSoon();
});

/** @type {Library} */
const library = new Library((program) => {
  editor.show(program.text);
  options.show(program);
  session.reset();
  reviewSoon();
});

/** @type {Folder} */
const folder = new Folder({
  listed: (names) => options.offer(names),
  open: async (name, bytes) => edit(name, await recognise(name, bytes)),
  remove: (name) => {
    session.remote.send("removeFile", name);
    folder.set(name, undefined);
  },
});

/** @type {Session} */
const session = new Session({
  program: () => library.program,
  files: () => folder.entries(),
  file: (name, bytes) => folder.set(name, bytes),
  problems: (problems, { name, text }) => {
    if (text === library.program.text)
      editor.markAlso(problems.filter(({ file }) => file === name));
  },
  listing: relist,
});

/** @type {ReturnType<typeof setTimeout> | undefined} */
let pause;

function reviewSoon() {
  clearTimeout(pause);
  pause = setTimeout(review, PAUSE);
}

async function review() {
  clearTimeout(pause);
  const { program } = library;
  const isShort = program.text.length <= LONGEST_REVIEWED;
  const problems = isShort ? await session.remote.call("review", program).catch(() => []) : [];
  if (program === library.program) editor.mark(problems);
}

function run() {
  review();
  session.run();
}

/**
 * The text that commands last put in the editor.
 * @type {string | undefined}
 */
let relisted;

/**
 * Shows the program as commands have left it. A listing has none of the original's layout, and
 * ERASE ALL leaves none at all, so anything that was written in the editor is kept beside it.
 * @param {string} text
 */
function relist(text) {
  const old = library.program;
  if (!text) return;
  if (old.text === relisted || !old.text.trim()) library.edit({ text });
  else {
    library.fork(text);
    tell(
      `The changed program is ${library.program.name}, among your programs. The original is still in the menu.`,
    );
  }
  relisted = text;
  editor.show(text);
  reviewSoon();
}

/**
 * @param {string} name
 * @param {Bytes} bytes
 */
function recognise(name, bytes) {
  return session.remote.call("recognise", name, bytes, { ...library.program, text: "" });
}

/**
 * Opens a listing, with the options that are set for its language.
 * @param {string} name
 * @param {Listing} listing
 */
function edit(name, { language, text, isImage }) {
  if (text.length > LARGEST) throw new Error(`it is larger than the limit of ${LARGEST >> 20} MiB`);
  const open = library.program;
  language ??= open.language;
  const options = isImage ? { dialect: "bk0010" } : language === open.language ? open.options : {};
  const program = programOf({
    language,
    name: isImage ? name.replace(/(\.bin)?$/i, ".fc") : name,
    text,
    options,
  });
  if (program) library.add(program);
}

/**
 * @param {string} name
 * @param {Bytes} bytes
 */
async function store(name, bytes) {
  const old = folder.get(name);
  const isOther =
    old && (old.length !== bytes.length || old.some((byte, at) => byte !== bytes[at]));
  if (isOther && !confirm(`Replace the ${name} that is among the files?`)) return;
  await session.remote.call("putFile", name, bytes);
  folder.set(name, bytes);
  tell(`${name} is among the files, where programs can read it.`);
}

acceptFiles(async (name, bytes) => {
  const listing = await recognise(name, bytes);
  // One tape may call for another, with LIBRARY GET.
  if (!listing.language || listing.isImage) await store(name, bytes);
  if (listing.language) edit(name, listing);
}, store);

button("new", "make a program", () => {
  library.addBlank();
  editor.focus();
});
button("download", "save the listing", () => download(library.program.name, library.program.text));
button("rename", "rename the program", () => {
  const name = prompt("Call the program:", library.program.name);
  const renamed = name && programOf({ ...library.program, name });
  if (renamed) library.rename(renamed.name);
});
button(
  "delete",
  "delete the program",
  () => confirm(`Delete ${library.program.name}?`) && library.remove(),
);
button("share", "make a link", async () => {
  const { href } = new URL(await fragmentOf(library.program), location.href);
  try {
    await navigator.clipboard.writeText(href);
    tell("The link is copied. It holds the program and its options.");
  } catch {
    // Only a secure page may use the clipboard, and only if the visitor allows it.
    prompt("This link holds the program and its options:", href);
  }
});

offerThemes();
const started = folder.restore().then(() => library.start());

button("run", "run the program", () => started.then(run));
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  started.then(run);
});
