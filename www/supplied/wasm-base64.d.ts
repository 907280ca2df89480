/** The engine, in base 64. */
declare const wasm: string;
export default wasm;
