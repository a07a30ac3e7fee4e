// A market and its queries.

import { audit, auditProposers, auditReceivers } from "./audit.mjs";
import { PROPOSERS, RECEIVERS } from "./constants.mjs";
import * as C from "./declarations.mjs";
import { idOrNull, longWord, refuseFields, word, wordOrNone, words } from "./frame.mjs";
import * as groups from "./groups.mjs";
import { latticeOf } from "./lattice.mjs";
import { Lists } from "./lists.mjs";
import * as review from "./review.mjs";
import { Storage } from "./storage.mjs";
import { strategy } from "./strategy.mjs";
import { measure, read, readTies, toBytes } from "./text.mjs";

/**
 * @typedef {import("./frame.mjs").Id} Id
 * @typedef {import("./lists.mjs").List} List
 * @typedef {import("./call.mjs").Misreport} Misreport
 * @typedef {import("./call.mjs").Call} Call
 * @typedef {import("./groups.mjs").Group} Group
 * @typedef {import("./groups.mjs").GroupMisreport} GroupMisreport
 * @typedef {import("./review.mjs").Ties} Ties
 * @typedef {ArrayLike<Id>} Matching Each proposer's partner.
 * @typedef {{ firstReceiver?: number, receivers?: number, firstProposer?: number, proposers?: number, flags?: number }} AuditOptions
 */

/** @type {(call: Call, name: string, values: number[]) => { from: number, to: number, rejected: Id }[]} */
const proposals = (call, name, values) =>
  call.entries(name, values, C.proposalLog, C.proposal).map((step) => ({ ...step, rejected: idOrNull(step.rejected) }));

/** A market and its workspace, in an instance of their own. There is nothing to free. */
export class Market extends Lists {
  #storage;
  /** @type {number[] | null} */
  #lowerQuotas = null;

  /**
   * Load both sides before any query.
   * @param {WebAssembly.Module} module Compiled from twosided.wasm.
   * @param {number} proposers
   * @param {number} receivers
   */
  constructor(module, proposers, receivers) {
    const storage = new Storage(module, words({ proposers, receivers }));
    super(storage);
    this.#storage = storage;
  }

  /**
   * Reads the text format.
   * @type {(module: WebAssembly.Module, text: string | Uint8Array, flags?: number, seed?: number | bigint) => Market}
   */
  static fromText(module, text, flags = 0, seed = 0) {
    const bytes = toBytes(text);
    const { counts, entries } = measure(module, bytes, word(flags, "flags"));
    const market = new Market(module, counts[PROPOSERS], counts[RECEIVERS]);
    market.#storage.reserve(entries);
    market.#lowerQuotas = read(market.#storage, bytes, flags, longWord(seed, "seed"));
    return market;
  }

  /**
   * The ties in the text that this market was read from with these flags.
   * @type {(text: string | Uint8Array, flags: number) => Ties}
   */
  textTies(text, flags) {
    const [proposers, receivers] = [PROPOSERS, RECEIVERS].map((side) => readTies(this.#storage, side, toBytes(text), word(flags, "flags")));
    return { proposers, receivers };
  }

  /** Each receiver's lower quota: 0 unless the market was read WITH_QUOTAS. They play no part in a matching. */
  lowerQuotas() {
    return this.#lowerQuotas?.slice() ?? this.seats().fill(0);
  }

  /** The receivers who get fewer partners than their lower quota; they are the same in every stable matching. */
  missedQuotas() {
    const [quotas, matching] = [this.lowerQuotas(), this.match()];
    const call = this.#storage.begin();
    const shortfalls = call.array(quotas, "quotas");
    call.run("quota_shortfalls", ...shortfalls, ...call.array(matching, "matching", wordOrNone));
    const lacking = call.readWords(...shortfalls);
    return [...lacking.keys()].filter((receiver) => lacking[receiver] > 0);
  }

  /**
   * Calls a function that takes the two handles, then `values`, then a buffer for its answer.
   * @type {(name: string, values: (call: Call) => number[], call?: Call) => number[]}
   */
  #ids(name, values, call = this.#storage.begin()) {
    return this.#storage.ids(call, name, ...this.#storage.handles, ...values(call));
  }

  /** As `#ids`, for a question that a held run makes faster. @type {(name: string, values: (call: Call) => number[]) => number[]} */
  #ask(name, values) {
    return this.#ids(name, values, this.#storage.question());
  }

  /** @param {number} side Who proposes. */
  match(side = PROPOSERS) {
    return this.#ids("match", () => [word(side, "side")]).map(idOrNull);
  }

  /** @param {Matching} matching */
  blockingPairs(matching) {
    const call = this.#storage.begin();
    return call.pairs("blocking_pairs", [...this.#storage.handles, ...call.array(matching, "matching", wordOrNone)]);
  }

  /** @type {(name: string, first: Matching, second: Matching) => Id[]} */
  #combine(name, first, second) {
    return this.#ids(name, (call) => {
      const [[one, length], [other]] = [call.array(first, "first", wordOrNone), call.array(second, "second", wordOrNone)];
      if (second.length !== length) throw new RangeError(`the matchings have ${length} and ${second.length} entries`);
      return [one, other, length];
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

  lattice() {
    return latticeOf(this.#storage);
  }

  /** @param {number} side */
  varyingAgents(side) {
    return this.#ids("varying_agents", () => [word(side, "side")]);
  }

  /** The outcome under a misreport, or under what a group reports. @param {Misreport | GroupMisreport} misreport */
  whatIf(misreport) {
    if (groups.isGroupMisreport(misreport)) return this.groupWhatIf(misreport);
    return this.#ids("what_if", (call) => [call.misreport(misreport)]).map(idOrNull);
  }

  /** @type {(name: string, proposer: number, receivers: List) => number[]} */
  #push(name, proposer, receivers) {
    return this.#ask(name, (call) => [word(proposer, "proposer"), ...call.array(receivers, "receivers")]);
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
    const call = this.#storage.begin();
    return call.number("is_inconspicuous", ...this.#storage.handles, ...words({ side, agent }), ...call.array(list, "list")) === 1;
  }

  /** @param {number} receiver */
  selfManipulation(receiver, flags = 0) {
    return strategy(this.#storage, "self_manipulation", { receiver, flags });
  }

  /** @param {number} receiver */
  attainablePartners(receiver) {
    return this.#ask("attainable_partners", () => [word(receiver, "receiver")]);
  }

  /** @param {number} proposer @param {number} receiver */
  accompliceManipulation(proposer, receiver, flags = 0) {
    return strategy(this.#storage, "accomplice_manipulation", { proposer, receiver, flags });
  }

  /** @param {number} proposer @param {number} receiver */
  pairManipulation(proposer, receiver, flags = 0) {
    return strategy(this.#storage, "pair_manipulation", { proposer, receiver, flags });
  }

  /** @param {number} proposer */
  oneForAll(proposer, flags = 0) {
    return strategy(this.#storage, "one_for_all", { proposer, flags });
  }

  /** @param {number} proposer */
  noRegretSet(proposer) {
    return this.#ask("no_regret_set", () => [word(proposer, "proposer")]);
  }

  /**
   * Every gain, with its lists, and every search left undecided. All others gain nothing. A range
   * without its length runs to the end of its side.
   * @param {AuditOptions} options
   */
  audit(options = {}) {
    return this.#audit("audit", options);
  }

  /** Each agent's best gain by a misreport of their own, when the receivers propose. @param {AuditOptions} options */
  auditReceiversProposing(options = {}) {
    return this.#audit("audit_receivers_proposing", options);
  }

  /** @param {string} name @param {AuditOptions} options */
  #audit(name, { firstReceiver = 0, receivers, firstProposer = 0, proposers, flags = 0, ...unknown }) {
    refuseFields(unknown, "options");
    receivers ??= this.#countFrom(RECEIVERS, firstReceiver);
    proposers ??= this.#countFrom(PROPOSERS, firstProposer);
    const agents = { firstReceiver, receivers, firstProposer, proposers };
    words({ ...agents, flags });
    return audit(this.#storage, name, agents, flags);
  }

  /** @type {(side: number, first: number) => number} */
  #countFrom(side, first) {
    return Math.max(0, this.count(side) - first);
  }

  auditReceivers(first = 0, count = this.#countFrom(RECEIVERS, first)) {
    return auditReceivers(this.#storage, first, count);
  }

  auditProposers(first = 0, count = this.#countFrom(PROPOSERS, first)) {
    return auditProposers(this.#storage, first, count);
  }

  /** Every proposal of a run. @param {Misreport} misreport */
  trace(side = PROPOSERS, misreport = {}) {
    const call = this.#storage.begin();
    return proposals(call, "trace_log", [...this.#storage.handles, word(side, "side"), call.misreport(misreport)]);
  }

  /** @type {(proposer: number, receiver: number, misreport?: Misreport) => boolean} */
  proposalOccurs(proposer, receiver, misreport = {}) {
    const call = this.#storage.question();
    return call.number("proposal_occurs", ...this.#storage.handles, call.misreport(misreport), ...words({ proposer, receiver })) === 1;
  }

  /** @type {(receiver: number, misreport?: Misreport) => number[]} */
  proposersOf(receiver, misreport = {}) {
    return this.#ask("proposers_of", (call) => [call.misreport(misreport), word(receiver, "receiver")]);
  }

  /** @param {Misreport} misreport */
  newProposals(misreport) {
    const call = this.#storage.begin();
    return call.pairs("new_proposals", [...this.#storage.handles, call.misreport(misreport)]);
  }

  /** @param {number} proposer @param {number} receiver */
  pushUpChain(proposer, receiver) {
    return proposals(this.#storage.question(), "push_up_chain", [...this.#storage.handles, ...words({ proposer, receiver })]);
  }

  /** Lists with which the group gets exactly this matching, or else the `obstacle`. @param {Matching} matching @param {Group} group */
  bringAbout(matching, group = {}, flags = 0) {
    return groups.bringAbout(this.#storage, matching, group, flags);
  }

  /**
   * Without a beneficiary, it is the best for all receivers.
   * @param {Group} group
   * @param {{ beneficiary?: Id, flags?: number, budget?: number | bigint }} options
   */
  bestForGroup(group, options = {}) {
    return groups.bestForGroup(this.#storage, group, options);
  }

  bestWithHelp() {
    return groups.bestWithHelp(this.#storage);
  }

  /** @param {List} [consenting] By default, all proposers. */
  efficientMatching(consenting) {
    return groups.efficientMatching(this.#storage, consenting);
  }

  /** @param {GroupMisreport} misreport @param {number} side Who proposes. */
  groupWhatIf(misreport, side = PROPOSERS) {
    return groups.whatIf(this.#storage, misreport, side);
  }

  /** @param {Matching} assignment @param {Ties} ties */
  check(assignment, ties = {}) {
    return review.standings(this.#storage, "check", assignment, ties, []);
  }

  /** @param {Matching} assignment @param {number} side @param {number} agent @param {Ties} ties */
  explain(assignment, side, agent, ties = {}) {
    return review.standings(this.#storage, "explain", assignment, ties, words({ side, agent }));
  }

  /** @param {Matching} assignment @param {Ties} ties */
  cutoffs(assignment, ties = {}) {
    return review.cutoffs(this.#storage, assignment, ties);
  }

  /** @param {Matching} assignment @param {Ties} ties */
  choices(assignment, ties = {}) {
    return this.#ids("choices", (call) => review.storeAssignment(call, assignment, ties));
  }
}
