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

export function startWorker(listener: Listener): Thread {
  return inNode() ? nodeWorker(listener) : browserWorker(listener);
}

function nodeWorker(listener: Listener): Thread {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const worker = new Worker(workerSource, { eval: true, execArgv: [] });
  worker.on("message", listener);
  worker.on("error", (error) => listener({ type: "crashed", message: error.message }));
  return {
    post: (request) => worker.postMessage(request),
    terminate: () => void worker.terminate(),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
  };
}

let workerUrl: string | undefined;
let isBlocked = false;

/** Whether the page's content security policy has blocked a worker. It stays true for the page's lifetime. */
export const isBlockedByCsp = (): boolean => isBlocked;

function watchCspViolations(): void {
  addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI, disposition }) => {
    const isWorkerViolation = /^(worker|child)-src/.test(effectiveDirective) && blockedURI.startsWith("blob");
    if (isWorkerViolation && disposition === "enforce") isBlocked = true;
  });
}

/**
 * Starts a classic worker from a blob URL: the only kind that works cross-origin, in a sandboxed frame and from a
 * file.
 */
function browserWorker(listener: Listener): Thread {
  if (workerUrl === undefined) watchCspViolations();
  workerUrl ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  const worker = new Worker(workerUrl);
  worker.onmessage = (event: MessageEvent<Reply>) => listener(event.data);
  worker.onerror = worker.onmessageerror = (event: Event) => {
    event.preventDefault();
    listener({
      type: "crashed",
      message: (event instanceof ErrorEvent && event.message) || "The worker failed.",
    });
  };
  return { post: (request) => worker.postMessage(request), terminate: () => worker.terminate() };
}

/** Runs each call as a separate task on the current thread, so that the page stays responsive between batches. */
export function currentThread(listener: Listener): Thread {
  const serve = createService(listener);
  return { post: (request) => void setTimeout(() => serve(request)) };
}
