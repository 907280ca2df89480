// The worker pool shared by all runs on the page. Workers start on first use and then stay alive.
import { loadEngine } from "./load";
import type { Call, Listener, PackedScenario, Reply, Request, Update } from "./protocol";
import { isBlockedByCsp, startWorker, currentThread, type Thread } from "./thread";
import { asError, ScenarioError } from "./types";

export const MAX_WORKERS = 64;
/** If a cancelled call is still running after this time, its worker is replaced and loses its caches. */
const CANCEL_TIMEOUT_MS = 250;

export interface JobHandle {
  id: number;
  scenario: PackedScenario;
}

interface PendingCall {
  job: JobHandle;
  call: Call;
  isCancelled?: boolean;
  onUpdate?: (update: Update) => void;
  resolve(output: unknown): void;
  reject(error: Error): void;
}

/** Base delay of the exponential backoff that begins after two consecutive failures to start a worker. */
const FIRST_RETRY_MS = 250;
const CSP_EVENT_DELAY_MS = 20;

const CSP_BLOCKED_MESSAGE =
  'This page\'s content security policy forbids workers, so this runs slowly on the main thread. The policy needs "worker-src blob:".';

let failedStarts = { inARow: 0, retryAt: 0, reason: "" };

const mayStartWorker = (): boolean => !isBlockedByCsp() && performance.now() >= failedStarts.retryAt;

/** Returns a warning for the user while computation falls back to the main thread. */
export function workerWarning(): string | undefined {
  if (failedStarts.inARow === 0) return undefined;
  return isBlockedByCsp()
    ? CSP_BLOCKED_MESSAGE
    : `A worker could not start, so this ran slowly on the main thread: ${failedStarts.reason} A later run tries again.`;
}

function recordFailedStart(reason: string): void {
  const { inARow } = failedStarts;
  failedStarts = {
    inARow: inARow + 1,
    retryAt: performance.now() + (inARow === 0 ? 0 : FIRST_RETRY_MS * 2 ** inARow),
    reason,
  };
}

function crashError({ message, cause }: Extract<Reply, { type: "crashed" }>): Error {
  if (cause === "memory")
    return new Error("The engine ran out of memory. Try a smaller scenario, or the command line.");
  if (cause === undefined) return new Error(`The engine stopped: ${message}`);
  return new Error(
    `The engine has hit a bug of its own. Please report it, with this scenario. It ${message}`,
  );
}

/** One worker and its queue of calls. */
export class PoolWorker {
  private thread: Thread | undefined;
  private starting: Promise<Thread> | undefined;
  private onReply: ((reply: Reply) => void) | undefined;
  private generation = 0;
  private queue: PendingCall[] = [];
  private active: PendingCall | undefined;
  private cancelTimer: ReturnType<typeof setTimeout> | undefined;
  private readonly openJobs = new Set<number>();

  get backlog(): number {
    return [this.active, ...this.queue].filter((pending) => pending && pending.call.name !== "close").length;
  }

  call(job: JobHandle, call: Call, onUpdate?: PendingCall["onUpdate"]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.queue.push({ job, call, onUpdate, resolve, reject });
      if (!this.active) void this.drain();
    });
  }

  /** Starts the thread ahead of the first call. That call reports any failure to load the engine. */
  prestart(): void {
    if (this.thread ?? this.starting ?? this.active) return;
    this.starting = this.start();
    this.starting.catch(() => (this.starting = undefined));
  }

  /** Drops the job's queued calls, which then never settle, and frees its memory. */
  close(job: JobHandle): void {
    this.queue = this.queue.filter((pending) => pending.job !== job);
    if (this.active?.job === job) this.active.isCancelled = true;
    if (this.active?.job === job && this.openJobs.has(job.id) && this.thread?.terminate) {
      this.cancelTimer = setTimeout(
        () => this.onReply?.({ type: "crashed", message: "Cancelled." }),
        CANCEL_TIMEOUT_MS,
      );
    }
    this.call(job, { name: "close", input: null }).catch(() => undefined);
  }

  private async drain(): Promise<void> {
    while ((this.active = this.queue.shift())) {
      const pending = this.active;
      try {
        pending.resolve(await this.perform(pending));
      } catch (error) {
        pending.reject(error as Error);
      }
    }
    this.thread?.setBusy?.(false);
  }

  private async perform(pending: PendingCall): Promise<unknown> {
    const { job, call } = pending;
    const isJobOpen = this.openJobs.has(job.id);
    if (call.name === "close" && !isJobOpen) return null;
    const isOnMainThread = this.thread !== undefined && !this.thread.terminate;
    if (isOnMainThread && this.openJobs.size === 0 && mayStartWorker()) this.thread = undefined;
    this.thread ??= await (this.starting ?? this.start()).finally(() => (this.starting = undefined));
    // It was cancelled while the worker started.
    if (pending.isCancelled) return null;
    if (call.name === "close") this.openJobs.delete(job.id);
    else this.openJobs.add(job.id);
    const reply = await this.exchange(this.thread, {
      type: "call",
      job: job.id,
      scenario: isJobOpen ? undefined : job.scenario,
      call,
    });
    if (reply.type === "done") return reply.output;
    if (reply.type === "refused") throw new ScenarioError(reply.problems);
    this.thread.terminate?.();
    this.thread = undefined;
    this.openJobs.clear();
    throw crashError(reply);
  }

  private async start(): Promise<Thread> {
    const engine = loadEngine();
    // Ignore late replies from a worker that has been replaced.
    const listener = (): Listener => {
      const generation = ++this.generation;
      return (reply) => {
        if (generation !== this.generation) return;
        if (reply.type === "progress" || reply.type === "unusedFields") this.active?.onUpdate?.(reply);
        else this.onReply?.(reply);
      };
    };
    // Retry once, because a failure may be transient.
    for (let attempt = 0; attempt < 2 && mayStartWorker(); attempt++) {
      const outcome = await this.launch(engine, listener());
      if (typeof outcome !== "string") {
        failedStarts = { inARow: 0, retryAt: 0, reason: "" };
        return outcome;
      }
      recordFailedStart(outcome);
      // The browser reports a content security policy violation in a separate task.
      await new Promise((resolve) => setTimeout(resolve, CSP_EVENT_DELAY_MS));
      if (!mayStartWorker()) console.warn(`Corelife: ${workerWarning() ?? ""}`);
    }
    await engine;
    return currentThread(listener());
  }

  /** Starts a worker while the engine is still loading. Returns the worker, or why it failed to start. */
  private async launch(engine: Promise<WebAssembly.Module>, listener: Listener): Promise<Thread | string> {
    // A content security policy blocks a worker either with an exception or with a later error event.
    const reply = new Promise<Reply>((resolve) => (this.onReply = resolve));
    let worker: Thread;
    try {
      worker = startWorker(listener);
    } catch (thrown) {
      await engine;
      return asError(thrown).message;
    }
    const module = await engine.catch((error: unknown) => {
      worker.terminate?.();
      throw error;
    });
    worker.post({ type: "start", module });
    const outcome = await reply;
    if (outcome.type === "done") return worker;
    worker.terminate?.();
    return outcome.type === "crashed" ? outcome.message : "It refused the engine.";
  }

  private exchange(thread: Thread, request: Request): Promise<Reply> {
    return new Promise<Reply>((resolve) => {
      this.onReply = resolve;
      thread.setBusy?.(true);
      thread.post(request);
    }).finally(() => clearTimeout(this.cancelTimer));
  }
}

const pool: PoolWorker[] = [];

export function defaultWorkers(): number {
  const cores =
    typeof navigator === "object"
      ? navigator.hardwareConcurrency
      : process.getBuiltinModule("node:os").availableParallelism();
  return Math.min(Math.max(cores, 1), 16);
}

/** Returns the `count` least busy workers. Ties keep the pool's order, so that the first worker's caches stay warm. */
export function pickWorkers(count: number): PoolWorker[] {
  while (pool.length < Math.max(count, defaultWorkers())) pool.push(new PoolWorker());
  return pool.toSorted((a, b) => a.backlog - b.backlog).slice(0, mayStartWorker() ? count : 1);
}
