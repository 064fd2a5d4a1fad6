// Serves target/site as a plain web host would, from a folder that is not its root.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { after } from "node:test";
import { ROOT } from "./support.js";

/** @type {Record<string, string | undefined>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

const server = createServer(async (request, reply) => {
  const name = new URL(request.url ?? "", "http://127.0.0.1").pathname.replace(
    /\/$/,
    "/index.html",
  );
  const body =
    name.startsWith("/site/") &&
    (await readFile(path.join(ROOT, "target", name)).catch(() => false));
  reply.writeHead(body ? 200 : 404, {
    "Content-Type": TYPES[path.extname(name)] ?? "application/octet-stream",
  });
  reply.end(body || "");
});
await once(server.listen(0, "127.0.0.1"), "listening");
after(() => server.close());

const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
export const SITE = `http://127.0.0.1:${port}/site/`;
