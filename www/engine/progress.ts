// Turns an error in a caller's progress callback into the failure of the caller's promise.

export interface TaskOptions<Progress> {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => unknown;
}

/**
 * Runs `task`, and aborts it with the error if `onProgress` throws or returns a promise that rejects. The callback is
 * often called from a worker's message handler, where an uncaught error would end a Node process.
 */
export async function withGuardedProgress<Progress, Result>(
  { signal, onProgress }: TaskOptions<Progress>,
  task: (options: TaskOptions<Progress>) => Promise<Result>,
): Promise<Result> {
  if (!onProgress) return task({ signal });
  const controller = new AbortController();
  const fail = (error: unknown): void => controller.abort(error);
  const onAbort = (): void => fail(signal?.reason);
  const guarded = (progress: Progress): void => {
    if (controller.signal.aborted) return;
    try {
      Promise.resolve(onProgress(progress)).catch(fail);
    } catch (error) {
      fail(error);
    }
  };
  signal?.throwIfAborted();
  signal?.addEventListener("abort", onAbort);
  try {
    const result = await task({ signal: controller.signal, onProgress: guarded });
    // An abort during the last callback leaves the result standing, but an error does not.
    if (!signal?.aborted) controller.signal.throwIfAborted();
    return result;
  } finally {
    signal?.removeEventListener("abort", onAbort);
  }
}
