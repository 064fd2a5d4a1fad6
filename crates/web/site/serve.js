// `node serve.js FOLDER` serves a folder to this computer alone, on a free port.

import * as esbuild from "esbuild";

const host = "127.0.0.1";
const context = await esbuild.context({});
const { port } = await context.serve({ host, servedir: process.argv[2] });
console.log(`The playground is at http://${host}:${port}/ until you press Ctrl-C.`);
