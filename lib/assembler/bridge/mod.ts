// What the stages need for long reads. A run without any does not load it.

export { bridgeChains } from "./bridge.ts";
export { dropIslands } from "./islands.ts";
export { requireAccuracy } from "./survey.ts";
