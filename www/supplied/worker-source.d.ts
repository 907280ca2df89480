/** The bundled source of engine/worker.ts. */
declare const source: string;
export default source;
