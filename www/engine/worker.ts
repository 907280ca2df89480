// The worker's entry point, for browsers and Node.
import { inNode } from "./load";
import type { Request } from "./protocol";
import { createService } from "./service";

const port = inNode() ? process.getBuiltinModule("node:worker_threads").parentPort : null;
if (port) {
  port.on(
    "message",
    createService((reply) => port.postMessage(reply)),
  );
} else {
  const serve = createService((reply) => postMessage(reply));
  onmessage = (event: MessageEvent<Request>) => serve(event.data);
}
