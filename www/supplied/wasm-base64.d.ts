/** The engine's WebAssembly module, in base64. */
declare const wasm: string;
export default wasm;
