// The C interface for JavaScript. A method is the function of twosided.h whose name it has, in
// camel case and without `twosided_`, `market_` and `get_`; the comments there are its manual.

import { Call } from "./call.mjs";
import { idOrNull, lengthOf, longWord, real, refuseFields, word, wordOrNone } from "./frame.mjs";

/**
 * @typedef {import("./frame.mjs").Id} Id
 * @typedef {ArrayLike<number>} List
 * @typedef {ArrayLike<Id>} Matching Each proposer's partner.
 * @typedef {{ proposer?: Id, proposerList?: List, receiver?: Id, receiverList?: List }} Misreport
 * @typedef {{ partner: Id, gain: number, accomplice: Id }} Best
 */

export { TwosidedError } from "./call.mjs";

export const PROPOSERS = 0;
export const RECEIVERS = 1;

export const UNIFORM = 0;
export const MALLOWS = 1;
export const COMMON_SCORE = 2;

export const ALLOW_REGRET = 1;
export const STABLE_ONLY = 2;
export const FEWEST = 4;
export const WITH_SEATS = 8;
export const WITH_LOTTERY = 16;

const TOO_LARGE = 4;

/** @param {Record<string, unknown>} values Checked under their names, and returned in order. */
const words = (values) => Object.entries(values).map(([name, value]) => word(value, name));

/** @param {number[]} fields */
const toPair = ([proposer, receiver]) => ({ proposer, receiver });

/** @param {number[]} fields */
const toProposal = ([from, to, rejected]) => ({ from, to, rejected: idOrNull(rejected) });

/** @param {number[]} fields */
const toGain = ([low, high]) => low + high * 2 ** 32;

/** @type {(fields: number[]) => Best} */
const toBest = ([partner, gain, accomplice]) => ({ partner: idOrNull(partner), gain, accomplice: idOrNull(accomplice) });

/** @param {string | Uint8Array} text */
function toBytes(text) {
  if (typeof text === "string") return new TextEncoder().encode(text);
  if (text instanceof Uint8Array) return text;
  throw new TypeError("text must be a string or a Uint8Array");
}

/** A market and its workspace, in an instance of their own. There is nothing to free. */
export class Market {
  #instance;
  /** @type {number} */
  #market;
  /** @type {number} */
  #workspace;
  #longest;
  #firstFree;

  /**
   * Load both sides before any query.
   * @param {WebAssembly.Module} module Compiled from twosided.wasm.
   * @param {number} proposers
   * @param {number} receivers
   */
  constructor(module, proposers, receivers) {
    const counts = words({ proposers, receivers });
    this.#instance = new WebAssembly.Instance(module);
    const call = new Call(this.#instance);
    [this.#market, this.#workspace] = ["market", "workspace"].map((kind) => {
      const bytes = call.value(`${kind}_size`, ...counts);
      if (!bytes) throw call.error(TOO_LARGE);
      return call.number(`${kind}_init`, call.reserve(bytes), bytes, ...counts);
    });
    this.#longest = Math.max(proposers, receivers);
    this.#firstFree = call.end;
  }

  /**
   * Reads the text format.
   * @type {(module: WebAssembly.Module, text: string | Uint8Array, flags?: number, seed?: number | bigint) => Market}
   */
  static fromText(module, text, flags = 0, seed = 0) {
    const bytes = toBytes(text);
    const sizing = new Call(new WebAssembly.Instance(module));
    const counts = sizing.struct(0, 0);
    sizing.read("text_size", ...sizing.bytes(bytes), counts, counts + 4);
    const [proposers, receivers] = sizing.readWords(counts, 2);

    const market = new Market(module, proposers, receivers);
    const call = market.#begin();
    call.read("market_read_text", market.#market, ...call.bytes(bytes), word(flags, "flags"), longWord(seed, "seed"));
    return market;
  }

  #begin() {
    return new Call(this.#instance, this.#firstFree);
  }

  get #handles() {
    return [this.#market, this.#workspace];
  }

  /** @param {Call} call */
  #emptyBuffer(call) {
    return [call.reserve(4 * this.#longest), this.#longest, 0];
  }

  /** @type {(name: string, values: (call: Call) => number[]) => number[]} */
  #ids(name, values) {
    const call = this.#begin();
    const buffer = call.struct(...this.#emptyBuffer(call));
    call.run(name, ...values(call), buffer);
    return call.readBuffer(buffer);
  }

  /**
   * The length of the longest row, once there is one for each agent, and each is as long as it must be.
   * @type {(side: number, rows: ArrayLike<ArrayLike<unknown>>, name: string, ragged?: boolean) => number}
   */
  #stride(side, rows, name, ragged = false) {
    const [agents, others] = [this.count(side), this.count(1 - side)];
    if (lengthOf(rows, name) !== agents) throw new RangeError(`${name} must have ${agents} rows, not ${rows.length}`);
    let longest = ragged ? 0 : others;
    for (let agent = 0; agent < agents; agent++) {
      const length = lengthOf(rows[agent], `${name}[${agent}]`);
      if (ragged ? length > others : length !== others) {
        throw new RangeError(`${name}[${agent}] has ${length} entries, but the other side has ${others} agents`);
      }
      longest = Math.max(longest, length);
    }
    return longest;
  }

  /** @type {(side: number, lists: ArrayLike<List>) => void} */
  setLists(side, lists) {
    const stride = this.#stride(side, lists, "lists", true);
    const call = this.#begin();
    call.run("market_set_lists", this.#market, side, call.matrix(lists, "lists", stride, word), stride);
  }

  /** @type {(side: number, ranks: ArrayLike<ArrayLike<number | null>>) => void} */
  setRanks(side, ranks) {
    const stride = this.#stride(side, ranks, "ranks");
    const call = this.#begin();
    call.run("market_set_ranks", this.#market, side, call.matrix(ranks, "ranks", stride, wordOrNone), stride);
  }

  /** @type {(side: number, scores: ArrayLike<List>, options?: { cutoff?: number, tieOrder?: List, seed?: number | bigint }) => void} */
  setScores(side, scores, { cutoff = -Infinity, tieOrder, seed = 0, ...unknown } = {}) {
    refuseFields(unknown, "options");
    const stride = this.#stride(side, scores, "scores");
    const call = this.#begin();
    const [order, length] = tieOrder ? call.array(tieOrder, "tieOrder") : [0, stride];
    if (length !== stride) throw new RangeError(`tieOrder must have ${stride} entries, not ${length}`);
    const matrix = call.matrix(scores, "scores", stride, real);
    call.run("market_set_scores", this.#market, side, matrix, stride, real(cutoff, "cutoff"), order, longWord(seed, "seed"));
  }

  /** @type {(side: number, agent: number, list: List) => void} */
  setList(side, agent, list) {
    const call = this.#begin();
    call.run("market_set_list", this.#market, ...words({ side, agent }), ...call.array(list, "list"));
  }

  /** @param {List} seats */
  setSeats(seats) {
    const call = this.#begin();
    call.run("market_set_seats", this.#market, ...call.array(seats, "seats"));
  }

  /** @type {(side: number, options?: { model?: number, parameter?: number, maxLen?: number | null, seed?: number | bigint, index?: number | bigint }) => void} */
  generate(side, { model = UNIFORM, parameter = 0, maxLen, seed = 0, index = 0, ...unknown } = {}) {
    refuseFields(unknown, "options");
    const shape = [...words({ side, model }), real(parameter, "parameter"), wordOrNone(maxLen, "maxLen")];
    this.#begin().run("market_generate", this.#market, ...shape, longWord(seed, "seed"), longWord(index, "index"));
  }

  /** @param {number} side */
  count(side) {
    return this.#begin().number("market_count", this.#market, word(side, "side"));
  }

  /** @type {(side: number, agent: number) => number[]} */
  list(side, agent) {
    return this.#ids("market_get_list", () => [this.#market, ...words({ side, agent })]);
  }

  /** @type {(side: number, agent: number, other: number) => number | null} */
  rank(side, agent, other) {
    return idOrNull(this.#begin().number("market_get_rank", this.#market, ...words({ side, agent, other })));
  }

  seats() {
    return this.#ids("market_get_seats", () => [this.#market]);
  }

  /** @param {number} side Who proposes. */
  match(side = PROPOSERS) {
    return this.#ids("match", () => [...this.#handles, word(side, "side")]).map(idOrNull);
  }

  /** @param {Matching} matching */
  blockingPairs(matching) {
    const call = this.#begin();
    return call.entries("blocking_pairs", [...this.#handles, ...call.array(matching, "matching", wordOrNone)], 2, toPair);
  }

  /** @type {(name: string, first: Matching, second: Matching) => Id[]} */
  #combine(name, first, second) {
    return this.#ids(name, (call) => {
      const [[one, length], [other]] = [call.array(first, "first", wordOrNone), call.array(second, "second", wordOrNone)];
      if (second.length !== length) throw new RangeError(`the matchings have ${length} and ${second.length} entries`);
      return [...this.#handles, one, other, length];
    }).map(idOrNull);
  }

  /** @type {(first: Matching, second: Matching) => Id[]} */
  meet(first, second) {
    return this.#combine("meet", first, second);
  }

  /** @type {(first: Matching, second: Matching) => Id[]} */
  join(first, second) {
    return this.#combine("join", first, second);
  }

  /** @param {Misreport} misreport */
  whatIf(misreport) {
    return this.#ids("what_if", (call) => [...this.#handles, call.misreport(misreport)]).map(idOrNull);
  }

  /** @type {(name: string, proposer: number, receivers: List) => number[]} */
  #push(name, proposer, receivers) {
    return this.#ids(name, (call) => [...this.#handles, word(proposer, "proposer"), ...call.array(receivers, "receivers")]);
  }

  /** @type {(proposer: number, receivers: List) => number[]} */
  pushUp(proposer, receivers) {
    return this.#push("push_up", proposer, receivers);
  }

  /** @type {(proposer: number, receivers: List) => number[]} */
  pushDown(proposer, receivers) {
    return this.#push("push_down", proposer, receivers);
  }

  /** @type {(side: number, agent: number, list: List) => boolean} */
  isInconspicuous(side, agent, list) {
    const call = this.#begin();
    return call.number("is_inconspicuous", ...this.#handles, ...words({ side, agent }), ...call.array(list, "list")) === 1;
  }

  /**
   * @param {string} name
   * @param {Record<string, number>} values
   */
  #strategy(name, values) {
    const call = this.#begin();
    const strategy = call.struct(...[0, 1, 2, 3].flatMap(() => this.#emptyBuffer(call)), 0, 0);
    call.run(name, ...this.#handles, ...words(values), strategy);
    const [matching, proposerList, receiverList, pushedUp] = [0, 12, 24, 36].map((at) => call.readBuffer(strategy + at));
    const gain = toGain(call.readWords(strategy + 48, 2));
    return { matching: matching.map(idOrNull), proposerList, receiverList, pushedUp, gain };
  }

  /** @param {number} receiver */
  selfManipulation(receiver, flags = 0) {
    return this.#strategy("self_manipulation", { receiver, flags });
  }

  /** @param {number} receiver */
  attainablePartners(receiver) {
    return this.#ids("attainable_partners", () => [...this.#handles, word(receiver, "receiver")]);
  }

  /** @param {number} proposer @param {number} receiver */
  accompliceManipulation(proposer, receiver, flags = 0) {
    return this.#strategy("accomplice_manipulation", { proposer, receiver, flags });
  }

  /** @param {number} proposer @param {number} receiver */
  pairManipulation(proposer, receiver, flags = 0) {
    return this.#strategy("pair_manipulation", { proposer, receiver, flags });
  }

  /** @param {number} proposer */
  oneForAll(proposer, flags = 0) {
    return this.#strategy("one_for_all", { proposer, flags });
  }

  /** @param {number} proposer */
  noRegretSet(proposer) {
    return this.#ids("no_regret_set", () => [...this.#handles, word(proposer, "proposer")]);
  }

  /** @type {<T>(name: string, first: number, count: number, width: number, convert: (fields: number[]) => T) => T[]} */
  #audit(name, first, count, width, convert) {
    const range = words({ first, count });
    const call = this.#begin();
    // A longer range is refused before anything is written.
    const reports = call.reserve(4 * width * Math.min(count, this.#longest));
    call.run(name, ...this.#handles, ...range, 0, reports);
    return call.readStructs(reports, count, width, convert);
  }

  auditReceivers(first = 0, count = Math.max(0, this.count(RECEIVERS) - first)) {
    return this.#audit("audit_receivers", first, count, 11, (fields) => ({
      examined: fields[0] === 1,
      partner: idOrNull(fields[1]),
      alone: toBest(fields.slice(2)),
      accomplice: toBest(fields.slice(5)),
      pair: toBest(fields.slice(8)),
    }));
  }

  auditProposers(first = 0, count = Math.max(0, this.count(PROPOSERS) - first)) {
    return this.#audit("audit_proposers", first, count, 4, (fields) => ({
      gain: toGain(fields),
      partner: idOrNull(fields[2]),
      pushUps: fields[3],
    }));
  }

  /** Every proposal of a run. @param {Misreport} misreport */
  trace(side = PROPOSERS, misreport = {}) {
    const call = this.#begin();
    return call.entries("trace_log", [...this.#handles, word(side, "side"), call.misreport(misreport)], 3, toProposal);
  }

  /** @type {(proposer: number, receiver: number, misreport?: Misreport) => boolean} */
  proposalOccurs(proposer, receiver, misreport = {}) {
    const call = this.#begin();
    return call.number("proposal_occurs", ...this.#handles, call.misreport(misreport), ...words({ proposer, receiver })) === 1;
  }

  /** @type {(receiver: number, misreport?: Misreport) => number[]} */
  proposersOf(receiver, misreport = {}) {
    return this.#ids("proposers_of", (call) => [...this.#handles, call.misreport(misreport), word(receiver, "receiver")]);
  }

  /** @param {Misreport} misreport */
  newProposals(misreport) {
    const call = this.#begin();
    return call.entries("new_proposals", [...this.#handles, call.misreport(misreport)], 2, toPair);
  }

  /** @param {number} proposer @param {number} receiver */
  pushUpChain(proposer, receiver) {
    return this.#begin().entries("push_up_chain", [...this.#handles, ...words({ proposer, receiver })], 3, toProposal);
  }
}
