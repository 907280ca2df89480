// A compute thread: a worker where possible, otherwise the current thread.
import workerSource from "#worker-source";
import { inNode } from "./load";
import type { Listener, Reply, Request } from "./protocol";
import { createService } from "./service";

export interface Thread {
  post(request: Request): void;
  /** Undefined if the thread cannot be interrupted. */
  terminate?(): void;
  /** Marks the worker as busy or idle, so that an idle one does not keep Node running. */
  setBusy?(busy: boolean): void;
}

export function startWorker(listen: Listener): Thread {
  return inNode() ? nodeWorker(listen) : browserWorker(listen);
}

function nodeWorker(listen: Listener): Thread {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const worker = new Worker(workerSource, { eval: true, execArgv: [] });
  worker.on("message", listen);
  worker.on("error", (error) => listen({ type: "crashed", message: error.message }));
  return {
    post: (request) => worker.postMessage(request),
    terminate: () => void worker.terminate(),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
  };
}

let workerAddress: string | undefined;
let isForbidden = false;

/** Whether the page's content security policy has blocked a worker. It stays true for the page's lifetime. */
export const isForbiddenByPolicy = (): boolean => isForbidden;

function watchPolicy(): void {
  addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI, disposition }) => {
    const isOfWorker = /^(worker|child)-src/.test(effectiveDirective) && blockedURI.startsWith("blob");
    if (isOfWorker && disposition === "enforce") isForbidden = true;
  });
}

/** Starts a classic worker from a blob URL: the only kind that works cross-origin, in a sandboxed frame and from a file. */
function browserWorker(listen: Listener): Thread {
  if (workerAddress === undefined) watchPolicy();
  workerAddress ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  const worker = new Worker(workerAddress);
  worker.onmessage = (event: MessageEvent<Reply>) => listen(event.data);
  worker.onerror = worker.onmessageerror = (event: Event) => {
    event.preventDefault();
    listen({
      type: "crashed",
      message: (event instanceof ErrorEvent && event.message) || "The worker failed.",
    });
  };
  return { post: (request) => worker.postMessage(request), terminate: () => worker.terminate() };
}

/** Runs each call as a separate task on the current thread, so that the page stays responsive between batches. */
export function thisThread(listen: Listener): Thread {
  const serve = createService(listen);
  return { post: (request) => void setTimeout(() => serve(request)) };
}
