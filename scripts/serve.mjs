// A static file server, for this machine only.
import { createServer } from "node:http";
import sirv from "sirv";

/** Serves `folder` on `port`, or on any free port if that one is taken. `onNoMatch` answers for what is not a file.
 * @param {string} folder @param {number} [port] @param {import("node:http").RequestListener} [onNoMatch]
 * @returns {Promise<{ address: string, close: () => void }>} */
export function serve(folder, port = 0, onNoMatch) {
  const files = sirv(folder, {
    dev: true,
    onNoMatch,
    // Like GitHub Pages, it lets other origins embed the calculator.
    setHeaders: (response) => response.setHeader("access-control-allow-origin", "*"),
  });
  const server = createServer(files);
  return new Promise((resolve) => {
    server.once("error", () => server.listen(0, "127.0.0.1"));
    server.listen(port, "127.0.0.1", () => {
      const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ address: `http://127.0.0.1:${port}/`, close: () => server.close().closeAllConnections() });
    });
  });
}
