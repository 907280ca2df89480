// Compiles the engine once, and starts it on this thread.
import { fromBase64 } from "../base64";
import start, { simdIsSound } from "#wasm";

/** The smallest module with a SIMD instruction. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15, 253, 98,
  11,
];

let readBytes: () => Promise<BufferSource> = () =>
  Promise.reject(new Error("The engine's address is not known."));
let loading: Promise<WebAssembly.Module> | undefined;

/** `source` is the wasm's address, or the wasm itself in base 64. */
export function setEngineSource(source: URL | string): void {
  readBytes = () => (source instanceof URL ? readAddress(source) : Promise.resolve(fromBase64(source)));
}

async function readAddress(address: URL): Promise<BufferSource> {
  const response = await fetch(address).catch(() => undefined);
  if (response?.ok) return response.arrayBuffer();
  throw new Error(
    address.protocol === "file:"
      ? "Browsers do not load the engine from a folder. Open corelife-offline.html instead, or serve this folder."
      : `The engine could not be loaded from ${address.href}. Check the connection. A page with a content security ` +
          `policy needs "connect-src ${address.origin}", and another site must allow cross-origin requests.`,
  );
}

export function inNode(): boolean {
  return typeof process === "object" && typeof process.getBuiltinModule === "function";
}

interface Packed {
  memory: WebAssembly.Memory;
  length(): number;
  unpack(): number;
}

/** The widget's file is a small module that holds the engine, packed. */
async function compile(bytes: BufferSource): Promise<WebAssembly.Module> {
  const module = await WebAssembly.compile(bytes);
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === "unpack")) return module;
  const packed = (await WebAssembly.instantiate(module)).exports as unknown as Packed;
  // Unpacking grows the memory, which gives it a new buffer.
  const start = packed.unpack();
  return WebAssembly.compile(new Uint8Array(packed.memory.buffer, start, packed.length()));
}

async function load(): Promise<WebAssembly.Module> {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new Error(
      "Corelife needs WebAssembly with SIMD, which is missing or turned off in this browser. Any current Chrome, Edge, Firefox or Safari has it.",
    );
  }
  const module = await compile(await readBytes()).catch((error: unknown) => {
    throw new Error(
      `The engine could not be compiled. A page with a content security policy needs "script-src 'wasm-unsafe-eval'".`,
      { cause: error },
    );
  });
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
