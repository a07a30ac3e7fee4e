// The audits, and their answers as objects.

import * as C from "./declarations.mjs";
import { idOrNull, words } from "./frame.mjs";

/**
 * @typedef {import("./frame.mjs").Id} Id
 * @typedef {import("./storage.mjs").Storage} Storage
 * @typedef {{ partner: Id, gain: number, accomplice: Id }} Best
 */

/**
 * A gain, or a search that was left undecided.
 * @typedef {object} Finding
 * @property {number} gain
 * @property {number} manipulation ALONE, ACCOMPLICE, PAIR, SHORTENING, ONE_FOR_ALL or TRUNCATION.
 * @property {number} agent A receiver; for ONE_FOR_ALL and TRUNCATION, a proposer.
 * @property {Id} accomplice
 * @property {boolean} decided If not, nothing is known, and the lists are empty.
 * @property {number[]} partners Under the truth, best first.
 * @property {number[]} newPartners
 * @property {number[]} pushedUp
 * @property {number[]} proposerList
 * @property {number[]} receiverList
 */

/**
 * @param {Storage} storage
 * @param {string} name "audit", or a function that takes the same arguments.
 * @param {C.Agents} agents
 * @param {number} flags
 */
export function audit(storage, name, agents, flags) {
  const call = storage.question();
  const sizes = [call.slot(), call.slot()];
  call.run("audit_room", storage.market, ...sizes);
  const [capacity, idCapacity] = sizes.map((slot) => call.readSlot(slot));
  const [findings, ids] = [call.reserve(C.finding.bytes * capacity), call.reserve(4 * idCapacity)];
  const [remaining, room] = [call.store(C.agents, agents), call.store(C.findings, { findings, capacity, ids, idCapacity })];

  /** @param {C.Span} span */
  const list = ({ start, len }) => call.readWords(ids + 4 * start, len);
  /** @type {(found: C.Finding) => Finding} */
  const toFinding = (found) => ({
    ...found,
    accomplice: idOrNull(found.accomplice),
    decided: found.decided === 1,
    partners: list(found.partners),
    newPartners: list(found.newPartners),
    pushedUp: list(found.pushedUp),
    proposerList: list(found.proposerList),
    receiverList: list(found.receiverList),
  });

  const batches = [];
  do {
    call.run(name, ...storage.handles, remaining, flags, room);
    batches.push(call.loadAll(C.finding, findings, call.load(C.findings, room).len).map(toFinding));
    agents = call.load(C.agents, remaining);
  } while (agents.receivers > 0 || agents.proposers > 0);
  return batches.flat();
}

/** @type {(best: C.Best) => Best} */
const toBest = ({ partner, gain, accomplice }) => ({ partner: idOrNull(partner), gain, accomplice: idOrNull(accomplice) });

/** @type {<T extends object>(storage: Storage, name: string, first: number, count: number, layout: C.Layout<T>) => T[]} */
function reports(storage, name, first, count, layout) {
  const range = words({ first, count });
  const call = storage.question();
  // A longer range is refused before anything is written.
  const room = call.reserve(layout.bytes * Math.min(count, storage.longest));
  call.run(name, ...storage.handles, ...range, 0, room);
  return call.loadAll(layout, room, count);
}

/** @param {Storage} storage @param {number} first @param {number} count */
export function auditReceivers(storage, first, count) {
  return reports(storage, "audit_receivers", first, count, C.receiverReport).map((report) => ({
    examined: report.examined === 1,
    partner: idOrNull(report.partner),
    alone: toBest(report.alone),
    accomplice: toBest(report.accomplice),
    pair: toBest(report.pair),
  }));
}

/** @param {Storage} storage @param {number} first @param {number} count */
export function auditProposers(storage, first, count) {
  const all = reports(storage, "audit_proposers", first, count, C.proposerReport);
  return all.map((report) => ({ ...report, partner: idOrNull(report.partner) }));
}
