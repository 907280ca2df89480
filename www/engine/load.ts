// Compiles the engine once and instantiates it on the current thread.
import { fromBase64 } from "../base64";
import start, { simdIsSound } from "#wasm";

/** The smallest module with a SIMD instruction. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15, 253, 98,
  11,
];

let engineSource: URL | string | undefined;
let loading: Promise<WebAssembly.Module> | undefined;

/** `source` is the URL of the WebAssembly module, or the module itself in base64. */
export function setEngineSource(source: URL | string): void {
  engineSource = source;
}

export function inNode(): boolean {
  return typeof process === "object" && typeof process.getBuiltinModule === "function";
}

function downloadError(url: URL): Error {
  return new Error(
    url.protocol === "file:"
      ? "Browsers do not load the engine from a folder. Open corelife-offline.html instead, or serve this folder."
      : `The engine could not be loaded from ${url.href}. Check the connection. A page with a content security ` +
          `policy needs "connect-src ${url.origin}", and another site must allow cross-origin requests.`,
  );
}

const compileError = (cause: unknown): Error =>
  new Error(
    `The engine could not be compiled. A page with a content security policy needs "script-src 'wasm-unsafe-eval'".`,
    { cause },
  );

/** Compiles while downloading if the host serves the file as application/wasm, which streaming requires. */
async function compileFrom(url: URL): Promise<WebAssembly.Module> {
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw downloadError(url);
  try {
    return response.headers.get("content-type") === "application/wasm"
      ? await WebAssembly.compileStreaming(response)
      : await WebAssembly.compile(await response.arrayBuffer());
  } catch (error) {
    // A connection that breaks during the download is reported as a TypeError.
    throw error instanceof TypeError ? downloadError(url) : compileError(error);
  }
}

function compile(): Promise<WebAssembly.Module> {
  if (engineSource === undefined) throw new Error("The engine's address is not known.");
  if (engineSource instanceof URL) return compileFrom(engineSource);
  return WebAssembly.compile(fromBase64(engineSource)).catch((error: unknown) => {
    throw compileError(error);
  });
}

async function load(): Promise<WebAssembly.Module> {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new Error(
      "Corelife needs WebAssembly with SIMD, which is missing or turned off in this browser. Any current Chrome, Edge, Firefox or Safari has it.",
    );
  }
  const module = await compile();
  await start({ module_or_path: module });
  if (!simdIsSound())
    throw new Error("This browser's WebAssembly SIMD gives wrong results. Update it, or use another.");
  return module;
}

export function loadEngine(): Promise<WebAssembly.Module> {
  loading ??= load().catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}
