// A static file server, for this machine only.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mjs": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** Serves `folder` on `port`, or on any free port if that one is taken.
 * @param {string} folder @param {number} [port] @returns {Promise<{ address: string, close: () => void }>} */
export function serve(folder, port = 0) {
  const server = createServer(async (request, response) => {
    try {
      const path = normalize(
        decodeURIComponent(new URL(request.url ?? "", "http://localhost").pathname).replace(
          /\/$/,
          "/index.html",
        ),
      );
      const body = await readFile(join(folder, path));
      const type = TYPES[extname(path)] ?? "application/octet-stream";
      // Like GitHub Pages, it lets other origins embed the calculator.
      response
        .writeHead(200, {
          "content-type": type,
          "cache-control": "no-cache",
          "access-control-allow-origin": "*",
        })
        .end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  return new Promise((resolve) => {
    server.once("error", () => server.listen(0, "127.0.0.1"));
    server.listen(port, "127.0.0.1", () => {
      const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ address: `http://127.0.0.1:${port}/`, close: () => server.close().closeAllConnections() });
    });
  });
}
