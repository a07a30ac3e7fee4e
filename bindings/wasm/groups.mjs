// What groups of proposers and receivers can do together.

import { ALL_CONSENT, BLOCKING_PAIR, GROUP_BUDGET, NO_OBSTACLE, PROPOSERS, RECEIVERS } from "./constants.mjs";
import * as C from "./declarations.mjs";
import { idOrNull, lengthOf, longWord, refuseFields, word, wordOrNone } from "./frame.mjs";

/**
 * @typedef {import("./call.mjs").Call} Call
 * @typedef {import("./frame.mjs").Id} Id
 * @typedef {import("./lists.mjs").List} List
 * @typedef {import("./storage.mjs").Storage} Storage
 * @typedef {{ proposers?: List, receivers?: List }} Group
 */

/**
 * The list of each agent who misreports. Whoever is left out is truthful.
 * @typedef {{ proposerLists?: ReadonlyMap<number, List>, receiverLists?: ReadonlyMap<number, List> }} GroupMisreport
 */

/** The library packs lists end to end, and puts the owner and the length before each. */
const HEAD = 2;

/** @type {(misreport: object) => misreport is GroupMisreport} */
export const isGroupMisreport = (misreport) => "proposerLists" in misreport || "receiverLists" in misreport;

/** @type {(lists: ReadonlyMap<number, List>, name: string) => number[]} */
function pack(lists, name) {
  if (!(lists instanceof Map)) throw new TypeError(`${name} must be a Map from agents to their lists`);
  const owners = [...lists.keys()].map((owner) => word(owner, `a key of ${name}`)).sort((one, other) => one - other);
  return owners.flatMap((owner) => {
    const [list, place] = [lists.get(owner), `${name}.get(${owner})`];
    return [owner, lengthOf(list, place), ...Array.from(list, (id, index) => word(id, `${place}[${index}]`))];
  });
}

/** @param {number[]} packed */
function unpack(packed) {
  /** @type {Map<number, number[]>} */
  const lists = new Map();
  for (let at = 0; at < packed.length; at += HEAD + packed[at + 1]) {
    lists.set(packed[at], packed.slice(at + HEAD, at + HEAD + packed[at + 1]));
  }
  return lists;
}

/**
 * Starts a call about a group: it stores the group, and a strategy with room for all its members' lists.
 * @param {Storage} storage
 * @param {Group} members
 */
function begin(storage, { proposers = [], receivers = [], ...unknown }) {
  refuseFields(unknown, "group");
  const call = storage.begin();
  const [his, proposersLen] = call.array(proposers, "group.proposers");
  const [hers, receiversLen] = call.array(receivers, "group.receivers");
  const group = call.store(C.group, { proposers: his, proposersLen, receivers: hers, receiversLen });
  const counter = call.store(C.buffer);
  const [proposerLists, receiverLists] = [proposers, receivers].map((agents, side) => {
    let ids = 0;
    for (const agent of new Set(Array.from(agents))) {
      // A bad id is left to the call itself, which says where it stands.
      call.value("market_get_list", storage.market, side, agent, counter);
      ids += HEAD + call.load(C.buffer, counter).len;
    }
    return call.room(ids);
  });
  const strategy = call.store(C.groupStrategy, { matching: call.room(storage.counts[PROPOSERS]), proposerLists, receiverLists });
  return { call, group, strategy };
}

/** @param {Call} call @param {number} address */
function readStrategy(call, address) {
  const { matching, proposerLists, receiverLists, gain } = call.load(C.groupStrategy, address);
  return {
    matching: call.readBuffer(matching).map(idOrNull),
    proposerLists: unpack(call.readBuffer(proposerLists)),
    receiverLists: unpack(call.readBuffer(receiverLists)),
    gain,
  };
}

/** @param {Storage} storage @param {ArrayLike<Id>} matching @param {Group} members @param {number} flags */
export function bringAbout(storage, matching, members, flags) {
  const { call, group, strategy } = begin(storage, members);
  const room = call.store(C.obstacle, { receivers: call.room(storage.counts[RECEIVERS]) });
  call.run("bring_about", ...storage.handles, ...call.array(matching, "matching", wordOrNone), group, word(flags, "flags"), strategy, room);
  const { kind, pair, receivers } = call.load(C.obstacle, room);
  const obstacle = { kind, pair: kind === BLOCKING_PAIR ? pair : null, receivers: call.readBuffer(receivers) };
  return { ...readStrategy(call, strategy), obstacle: kind === NO_OBSTACLE ? null : obstacle };
}

/**
 * @param {Storage} storage
 * @param {Group} members
 * @param {{ beneficiary?: Id, flags?: number, budget?: number | bigint }} options
 */
export function bestForGroup(storage, members, { beneficiary, flags = 0, budget = GROUP_BUDGET, ...unknown }) {
  refuseFields(unknown, "options");
  const question = [wordOrNone(beneficiary, "beneficiary"), word(flags, "flags"), longWord(budget, "budget")];
  const { call, group, strategy } = begin(storage, members);
  const bytes = call.number("best_for_group_size", ...storage.handles);
  call.run("best_for_group", ...storage.handles, call.reserve(bytes), bytes, group, ...question, strategy);
  return readStrategy(call, strategy);
}

/** @param {Storage} storage */
export function bestWithHelp(storage) {
  const call = storage.begin();
  const capacity = storage.counts[PROPOSERS];
  const pairs = call.reserve(C.pair.bytes * capacity);
  const room = call.store(C.pairBuffer, { pairs, capacity });
  call.run("best_with_help", ...storage.handles, room);
  return call.loadAll(C.pair, pairs, call.load(C.pairBuffer, room).len);
}

/** @param {Storage} storage @param {List | undefined} consenting */
export function efficientMatching(storage, consenting) {
  const call = storage.begin();
  const who = consenting === undefined ? [0, 0, ALL_CONSENT] : [...call.array(consenting, "consenting"), 0];
  const buffers = [0, 1, 2].map(() => call.buffer(storage.counts[PROPOSERS]));
  call.run("efficient_matching", ...storage.handles, ...who, ...buffers);
  const [matching, movedUp, waived] = buffers.map((buffer) => call.readBuffer(buffer));
  return { matching: matching.map(idOrNull), movedUp, waived };
}

/** @param {Storage} storage @param {GroupMisreport} misreport @param {number} side */
export function whatIf(storage, misreport, side) {
  const { proposerLists = new Map(), receiverLists = new Map(), ...rest } = misreport;
  // A whole strategy may be given, so its other fields are no mistake.
  if (!("matching" in rest)) refuseFields(rest, "misreport");
  if ("obstacle" in rest && rest.obstacle) throw new RangeError("the group has no lists that bring this matching about");
  const call = storage.begin();
  const lists = Object.entries({ proposerLists, receiverLists }).flatMap(([name, each]) => call.array(pack(each, name), name));
  const bytes = call.number("group_what_if_size", storage.market);
  return storage.ids(call, "group_what_if", ...storage.handles, call.reserve(bytes), bytes, word(side, "side"), ...lists).map(idOrNull);
}
