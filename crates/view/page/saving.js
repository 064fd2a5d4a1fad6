// Hands the user files to keep.

import { make, contextOf } from "./dom.js";

/**
 * @param {string} name
 * @param {BlobPart} contents
 */
export function download(name, contents) {
  // With this type, no browser shows the file as a page or adds to its name.
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {string} svg
 * @returns {Promise<Blob>}
 */
export async function toPng(svg) {
  const image = make("img", {
    src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })),
  });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = make("canvas", { width: image.naturalWidth, height: image.naturalHeight });
  contextOf(canvas).drawImage(image, 0, 0);
  return new Promise((resolve, reject) => {
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error("the picture is too large"))));
  });
}
