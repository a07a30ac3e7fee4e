// Checking and explaining an assignment.

import { RECEIVERS } from "./constants.mjs";
import * as C from "./declarations.mjs";
import { idOrNull, lengthOf, refuseFields, wordOrNone } from "./frame.mjs";

/**
 * @typedef {import("./frame.mjs").Id} Id
 * @typedef {import("./market.mjs").Matching} Matching
 * @typedef {import("./storage.mjs").Storage} Storage
 */

/**
 * For each side that has ties, a flag for each entry of `rows(side).ids`: whether it ties with the one before.
 * @typedef {{ proposers?: ArrayLike<boolean | number>, receivers?: ArrayLike<boolean | number> }} Ties
 */

/**
 * How a proposer and a receiver stand to each other.
 * @typedef {object} Standing
 * @property {number} proposer
 * @property {number} receiver
 * @property {number} reason One of the REASON_ constants.
 * @property {number | null} choice The receiver's rank in the proposer's list.
 * @property {number | null} priority The proposer's rank in the receiver's list.
 * @property {Id} weakest The receiver's weakest partner.
 */

/** @type {(flags: ArrayLike<unknown>, name: string) => Uint8Array} */
function toFlags(flags, name) {
  const bytes = new Uint8Array(lengthOf(flags, name));
  for (let index = 0; index < bytes.length; index++) {
    const flag = flags[index];
    if (typeof flag !== "boolean" && flag !== 0 && flag !== 1) throw new TypeError(`${name}[${index}] must be a boolean, 0 or 1`);
    bytes[index] = Number(flag);
  }
  return bytes;
}

/**
 * The arguments with which every call on an assignment goes on after the handles.
 * @type {(call: import("./call.mjs").Call, assignment: Matching, ties: Ties) => number[]}
 */
export function storeAssignment(call, assignment, { proposers = [], receivers = [], ...unknown }) {
  refuseFields(unknown, "ties");
  const [his, proposersLen] = call.bytes(toFlags(proposers, "ties.proposers"));
  const [hers, receiversLen] = call.bytes(toFlags(receivers, "ties.receivers"));
  const ties = call.store(C.ties, { proposers: his, proposersLen, receivers: hers, receiversLen });
  return [...call.array(assignment, "assignment", wordOrNone), ties];
}

/** @type {(storage: Storage, name: string, assignment: Matching, ties: Ties, rest: number[]) => Standing[]} */
export function standings(storage, name, assignment, ties, rest) {
  const call = storage.begin();
  const values = [...storage.handles, ...storeAssignment(call, assignment, ties), ...rest];
  return call.entries(name, values, C.standingBuffer, C.standing).map((found) => ({
    ...found,
    choice: idOrNull(found.choice),
    priority: idOrNull(found.priority),
    weakest: idOrNull(found.weakest),
  }));
}

/** @param {Storage} storage @param {Matching} assignment @param {Ties} ties */
export function cutoffs(storage, assignment, ties) {
  const call = storage.begin();
  const buffers = [0, 1, 2].map(() => call.buffer(storage.counts[RECEIVERS]));
  call.run("cutoffs", ...storage.handles, ...storeAssignment(call, assignment, ties), ...buffers);
  const [filled, lastAdmitted, lostTie] = buffers.map((buffer) => call.readBuffer(buffer));
  return { filled, lastAdmitted: lastAdmitted.map(idOrNull), lostTie };
}
