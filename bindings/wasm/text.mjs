// Reads the text format.

import { Call } from "./call.mjs";
import { WITH_QUOTAS } from "./constants.mjs";
import * as C from "./declarations.mjs";

/** @param {string | Uint8Array} text */
export function toBytes(text) {
  if (typeof text === "string") return new TextEncoder().encode(text);
  if (text instanceof Uint8Array) return text;
  throw new TypeError("text must be a string or a Uint8Array");
}

/** @type {(module: WebAssembly.Module, bytes: Uint8Array, flags: number) => { counts: number[], entries: number[] }} */
export function measure(module, bytes, flags) {
  const call = new Call(new WebAssembly.Instance(module));
  const shape = call.store(C.textShape);
  call.read("text_measure", ...call.bytes(bytes), flags, shape);
  const { proposers, receivers, proposerEntries, receiverEntries } = call.load(C.textShape, shape);
  return { counts: [proposers, receivers], entries: [proposerEntries, receiverEntries] };
}

/**
 * Loads a file that fits, and returns its lower quotas if the flags say that it has them.
 * @type {(storage: import("./storage.mjs").Storage, bytes: Uint8Array, flags: number, seed: bigint) => number[] | null}
 */
export function read(storage, bytes, flags, seed) {
  const call = storage.change();
  const text = call.bytes(bytes);
  call.read("market_read_text", storage.market, ...text, flags, seed);
  if (!(flags & WITH_QUOTAS)) return null;
  const quotas = call.buffer(storage.longest);
  call.read("text_lower_quotas", ...text, quotas);
  return call.readBuffer(quotas);
}

/** @type {(storage: import("./storage.mjs").Storage, side: number, bytes: Uint8Array, flags: number) => Uint8Array} */
export function readTies(storage, side, bytes, flags) {
  const { ids, starts } = storage.rows(side);
  const call = storage.begin();
  const tied = call.reserve(ids.length);
  call.read("text_ties", ...call.bytes(bytes), flags, side, call.bytes(starts)[0], starts.length, tied, ids.length);
  return new Uint8Array(call.copyOut(tied, Math.ceil(ids.length / 4)).buffer, 0, ids.length);
}
