// All the stable matchings of a market.

import { Call } from "./call.mjs";
import { PROPOSERS } from "./constants.mjs";
import * as C from "./declarations.mjs";
import { idOrNull, longWord } from "./frame.mjs";

/** @typedef {import("./frame.mjs").Id} Id */

/** A snapshot in an instance of its own: later changes to the market do not reach it. */
export class Lattice {
  #module;
  #instance;
  #proposers;
  #lattice;
  #firstFree;

  /**
   * Use `market.lattice()`.
   * @param {WebAssembly.Module} module
   * @param {Uint32Array} image The memory of a `twosided_lattice`.
   * @param {number} proposers
   */
  constructor(module, image, proposers) {
    this.#module = module;
    this.#instance = new WebAssembly.Instance(module);
    this.#proposers = proposers;
    const call = new Call(this.#instance);
    [this.#lattice] = call.bytes(image);
    this.#firstFree = call.end;
  }

  #begin() {
    return new Call(this.#instance, this.#firstFree);
  }

  /**
   * Each stable matching once, the proposers' best first, found as it is asked for. Iterators are independent.
   * @returns {Generator<Id[], void, void>}
   */
  *stableMatchings() {
    const image = this.#begin().copyOut(this.#lattice, (this.#firstFree - this.#lattice) / 4);
    const own = new Lattice(this.#module, image, this.#proposers);
    const call = own.#begin();
    const [matching, found] = [call.buffer(this.#proposers), call.slot()];
    for (;;) {
      call.run("lattice_next", own.#lattice, matching, found);
      if (!call.readSlot(found)) return;
      yield call.readBuffer(matching).map(idOrNull);
    }
  }

  [Symbol.iterator]() {
    return this.stableMatchings();
  }

  /**
   * The number of stable matchings, or `limit` if that is less. The time grows with the answer.
   * @param {number | bigint} limit
   */
  count(limit = Number.MAX_SAFE_INTEGER) {
    return this.#begin().number("lattice_count", this.#lattice, longWord(limit, "limit"));
  }

  stablePairs() {
    return this.#begin().pairs("lattice_stable_pairs", [this.#lattice]);
  }

  /** In an order in which they can be applied. */
  rotations() {
    const call = this.#begin();
    const length = call.number("lattice_rotation_count", this.#lattice);
    const pairs = call.reserve(C.pair.bytes * this.#proposers);
    const [room, predecessors] = [call.store(C.pairBuffer, { pairs, capacity: this.#proposers }), call.buffer(length)];
    return Array.from({ length }, (_, rotation) => {
      call.run("lattice_rotation", this.#lattice, rotation, room, predecessors);
      const { len } = call.load(C.pairBuffer, room);
      return { pairs: call.loadAll(C.pair, pairs, len), predecessors: call.readBuffer(predecessors) };
    });
  }

  /** @param {string} name */
  #optimum(name) {
    const call = this.#begin();
    const [matching, cost] = [call.buffer(this.#proposers), call.slot()];
    call.run(name, this.#lattice, matching, cost);
    return { matching: call.readBuffer(matching).map(idOrNull), cost: call.readSlot(cost) };
  }

  egalitarian() {
    return this.#optimum("lattice_egalitarian");
  }

  minimumRegret() {
    return this.#optimum("lattice_minimum_regret");
  }
}

/** @param {import("./storage.mjs").Storage} storage */
export function latticeOf(storage) {
  const call = storage.begin();
  const bytes = call.number("lattice_size", ...storage.handles);
  const lattice = call.number("lattice_init", call.reserve(bytes), bytes, ...storage.handles);
  return new Lattice(storage.module, call.copyOut(lattice, bytes / 4), storage.counts[PROPOSERS]);
}
