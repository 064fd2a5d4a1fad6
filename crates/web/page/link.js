// A program as the fragment of a link, which a browser never sends to the host.
//
// `#language=focal&name=pi.fc&pdp8=on&program=...` has the options by their names, and the listing
// as UTF-8, compressed as for zlib, in the URL's kind of base 64.

import { LARGEST, toProgram } from "./program.js";

/** @import { Program } from "./protocol.js" */

/** @param {Program} program */
export async function toFragment({ language, name, text, options }) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const program = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ language, name, ...options, program })}`;
}

/**
 * The program in a fragment, or nothing if it is not meant to have one.
 * @param {string} fragment
 */
export async function fromFragment(fragment) {
  const { language, name, program, ...options } = Object.fromEntries(
    new URLSearchParams(fragment.slice(1)),
  );
  if (language === undefined && program === undefined) return undefined;
  const found = toProgram({ language, name, options, text: await inflate(program ?? "") });
  if (!found) throw new Error("its language is not CAL, FOCAL or DIAL");
  return found;
}

/** @param {string} base64 */
async function inflate(base64) {
  let length = 0;
  /** @type {TransformStream<Uint8Array, Uint8Array>} */
  const limit = new TransformStream({
    transform(chunk, output) {
      length += chunk.length;
      if (length > LARGEST) output.error();
      else output.enqueue(chunk);
    },
  });
  try {
    const binary = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
    const stream = new Blob([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))]).stream();
    return await new Response(
      stream.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit),
    ).text();
  } catch (cause) {
    const reason =
      length > LARGEST
        ? `its program is larger than ${LARGEST >> 20} MiB`
        : "it is damaged or cut short";
    throw new Error(reason, { cause });
  }
}
