// A market's memory in an instance, and the run that its workspace may hold.

import { Call } from "./call.mjs";
import { OK, PROPOSERS, TOO_LARGE } from "./constants.mjs";
import * as C from "./declarations.mjs";

/**
 * Lists back to back: agent `a`'s runs from `ids[starts[a]]` up to `ids[starts[a + 1]]`.
 * @typedef {{ ids: Uint32Array, starts: Uint32Array }} Rows
 */

/** The instance's memory holds the workspace, then the market, then the frame of a call. */
export class Storage {
  #instance;
  #workspace;
  #workspaceBytes;
  #firstFree;
  /** How many questions there have been since the market last changed. */
  #questions = 0;
  #holdsTheRun = false;
  /** The truthful matching, if a question has found it since then. @type {Uint32Array | null} */
  truthful = null;

  /**
   * @param {WebAssembly.Module} module
   * @param {number[]} counts By side.
   */
  constructor(module, counts) {
    this.module = module;
    this.counts = counts;
    this.longest = Math.max(...counts);
    this.#instance = new WebAssembly.Instance(module);
    const call = new Call(this.#instance);
    const handle = call.slot();
    // There is room to hold the run in place. Pages that stay untouched cost nothing.
    this.#workspaceBytes = call.value("held_workspace_size", ...counts) || call.value("workspace_size", ...counts);
    if (!this.#workspaceBytes) throw call.error(TOO_LARGE);
    this.#workspace = call.reserve(this.#workspaceBytes);
    call.run("workspace_init", this.#workspace, this.#workspaceBytes, ...counts, handle);

    // The market starts with room for no lists, and grows when it gets some.
    const bytes = call.value("sparse_market_size", ...counts, 0n, 0n);
    if (!bytes) throw call.error(TOO_LARGE);
    this.market = call.reserve(bytes);
    call.run("sparse_market_init", this.market, bytes, ...counts, 0n, 0n, handle);
    this.#firstFree = call.end;
  }

  get handles() {
    return [this.market, this.#workspace];
  }

  /** Starts a call. The frame of the last one is reused. */
  begin() {
    return new Call(this.#instance, this.#firstFree);
  }

  /** As `begin`, for a call that may change the market. */
  change() {
    [this.#questions, this.#holdsTheRun, this.truthful] = [0, false, null];
    return this.begin();
  }

  /** As `begin`, for a question that a held run makes faster. It holds the run once that pays. */
  question() {
    const call = this.begin();
    if (!this.#holdsTheRun && call.number("prefers_holding", this.market, BigInt(this.#questions++))) {
      // If this fails, the question runs afresh and reports what is wrong.
      this.#holdsTheRun = call.value("hold_run", this.market, this.#workspace, this.#workspaceBytes, call.slot()) === OK;
    }
    return call;
  }

  /**
   * Calls a function whose last argument is a buffer for its answer.
   * @type {(call: Call, name: string, ...values: number[]) => number[]}
   */
  ids(call, name, ...values) {
    const buffer = call.buffer(this.longest);
    call.run(name, ...values, buffer);
    return call.readBuffer(buffer);
  }

  /** @param {number} side */
  entries(side) {
    return this.begin().number("market_entries", this.market, side);
  }

  /** @type {(side: number) => Rows} */
  rows(side) {
    const [entries, bounds] = [this.entries(side), this.counts[side] + 1];
    const call = this.begin();
    const [room, starts] = [call.room(entries), call.reserve(4 * bounds)];
    call.run("market_get_rows", this.market, side, call.store(C.buffer, room), starts);
    return { ids: call.copyOut(room.ids, entries), starts: call.copyOut(starts, bounds) };
  }

  /** The rows must fit. @type {(side: number, rows: Rows) => void} */
  setRows(side, { ids, starts }) {
    const call = this.change();
    call.run("market_set_rows", this.market, side, call.bytes(ids)[0], call.bytes(starts)[0]);
  }

  /**
   * Gets ready for a side's new lists.
   * @param {number} side
   * @param {number} entries The sum of their lengths, at most.
   */
  fit(side, entries) {
    this.reserve(side === PROPOSERS ? [entries, 0] : [0, entries]);
  }

  /**
   * Makes room for so many entries on each side, and keeps the lists and seats. A failure changes nothing.
   * @param {number[]} entries
   */
  reserve(entries) {
    const call = this.change();
    // Starts that fall make a count negative. The load itself refuses them.
    const room = entries.map((count) => BigInt(Math.max(count, 0)));
    const bytes = call.number("market_grown_size", this.market, ...room);
    if (!bytes) return;
    const grown = call.number("market_grow", call.reserve(bytes), bytes, this.market, ...room);
    call.move(this.market, grown, bytes);
    this.#firstFree = this.market + bytes;
  }
}
