import type { Draft } from "../scenario/draft";

/** The scenarios in examples/, by name. */
declare const examples: Record<string, Draft>;
export default examples;
