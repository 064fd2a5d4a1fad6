// `node build.js TARGET` writes TARGET/site, from the pages' sources and TARGET/bindings.

import { cp, mkdir, readFile, readdir, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import * as esbuild from "esbuild";
import { writeManual } from "./manual.js";
import { renderTours } from "./tour.js";

const ROOT = path.join(import.meta.dirname, "../../..");
const PAGE = path.join(ROOT, "crates/web/page");
const target = path.resolve(process.argv[2]);
const site = path.join(target, "site");

/** Bundles the scripts and the styles, and gives the folders of the packages that went in. */
async function bundle() {
  const { metafile } = await esbuild.build({
    absWorkingDir: PAGE,
    entryPoints: ["main.js", "playground.css", "manual.css", "worker.js"],
    alias: { "rubout-web": path.join(target, "bindings/rubout.js") },
    outdir: site,
    bundle: true,
    minify: true,
    metafile: true,
    // Unlike a module, a plain script runs from a `file:` address, and can say what is wrong.
    format: "iife",
  });
  const inputs = Object.keys(metafile.inputs);
  return new Set(
    inputs.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
}

/** @param {Iterable<string>} packages */
async function writeLicences(packages) {
  let text = `Rubout\n\n${await readFile(path.join(ROOT, "LICENSE"), "utf8")}`;
  for (const folder of packages) {
    const licence = await readFile(path.join(PAGE, folder, "LICENSE"), "utf8");
    text += `\n\n${folder.split("node_modules/").at(-1)}\n\n${licence}`;
  }
  await writeFile(path.join(site, "licences.txt"), text);
}

async function writePage() {
  /** @type {Record<string, string>} */
  const parts = {
    console: await readFile(path.join(ROOT, "crates/view/page/console.html"), "utf8"),
    lessons: await renderTours(),
  };
  const template = await readFile(path.join(PAGE, "index.html"), "utf8");
  const page = template.replace(/\{(\w+)\}/g, (_, name) => parts[name]);
  await writeFile(path.join(site, "index.html"), page);
}

async function copyExamples() {
  const examples = path.join(ROOT, "examples");
  await cp(examples, path.join(site, "examples"), { recursive: true });
  const files = (await readdir(examples, { recursive: true })).filter(path.extname);
  const paths = files.map((file) => file.replaceAll(path.sep, "/"));
  await writeFile(path.join(site, "examples.txt"), paths.sort().join("\n"));
}

await rm(site, { recursive: true, force: true });
await mkdir(site);
await cp(path.join(target, "bindings/rubout_bg.wasm"), path.join(site, "rubout_bg.wasm"));
await cp(path.join(PAGE, "icon.svg"), path.join(site, "icon.svg"));
await writeLicences(await bundle());
await writePage();
await copyExamples();
await writeManual(path.join(site, "manual"));
