// An optimal manipulation, whose matching becomes an array only when it is read.

import { PROPOSERS } from "./constants.mjs";
import * as C from "./declarations.mjs";
import { idOrNull, words } from "./frame.mjs";

/**
 * @typedef {object} Strategy
 * @property {import("./frame.mjs").Id[]} matching In the market as it was when the question was asked.
 * @property {number[]} proposerList
 * @property {number[]} receiverList
 * @property {number[]} pushedUp
 * @property {number} gain
 */

/** Up to this many proposers, copying a matching out costs less than a second search would. */
const FEW_PROPOSERS = 2 ** 14;

/**
 * @param {import("./storage.mjs").Storage} storage
 * @param {string} name
 * @param {Record<string, number>} question The function's arguments between the handles and the strategy.
 * @returns {Strategy}
 */
export function strategy(storage, name, question) {
  const values = words(question);
  const call = storage.question();
  const proposers = storage.counts[PROPOSERS];
  const [proposerList, receiverList, pushedUp] = [0, 1, 2].map(() => call.room(storage.longest));
  /** @param {Partial<C.Buffer>} matching */
  const search = (matching) => {
    const address = call.store(C.strategy, { matching, proposerList, receiverList, pushedUp });
    call.run(name, ...storage.handles, ...values, address);
    return call.load(C.strategy, address);
  };

  // Most searches find no gain, and then the matching is the truthful one.
  let partners = proposers > FEW_PROPOSERS ? storage.truthful : null;
  let found = partners && search({});
  if (!partners || !found || found.gain) {
    found = search(call.room(proposers));
    partners = call.copyOut(found.matching.ids, proposers);
    if (!found.gain) storage.truthful = partners;
  }
  return Object.assign(withMatching(partners), {
    proposerList: call.readBuffer(found.proposerList),
    receiverList: call.readBuffer(found.receiverList),
    pushedUp: call.readBuffer(found.pushedUp),
    gain: found.gain,
  });
}

/** It is a function of its own so that the answer does not keep the market's memory alive. @param {Uint32Array} partners */
function withMatching(partners) {
  /** @type {Strategy["matching"] | undefined} */
  let matching;
  const answer = {
    get matching() {
      return (matching ??= Array.from(partners, idOrNull));
    },
    set matching(value) {
      matching = value;
    },
  };
  // Node would print the getter instead of the matching.
  return Object.defineProperty(answer, Symbol.for("nodejs.util.inspect.custom"), { value: () => ({ ...answer }) });
}
