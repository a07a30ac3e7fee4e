// The C interface for JavaScript. A method is the function of twosided.h whose name it has, in
// camel case and without `twosided_`, `market_` and `get_`; the comments there are its manual.

/**
 * @typedef {import("./frame.mjs").Id} Id
 * @typedef {import("./lists.mjs").List} List
 * @typedef {import("./market.mjs").Matching} Matching
 * @typedef {import("./call.mjs").Misreport} Misreport
 * @typedef {import("./audit.mjs").Best} Best
 * @typedef {import("./audit.mjs").Finding} Finding
 * @typedef {import("./groups.mjs").Group} Group
 * @typedef {import("./groups.mjs").GroupMisreport} GroupMisreport
 * @typedef {import("./review.mjs").Ties} Ties
 * @typedef {import("./review.mjs").Standing} Standing
 * @typedef {import("./strategy.mjs").Strategy} Strategy
 * @typedef {import("./lattice.mjs").Lattice} Lattice
 */

export { TwosidedError } from "./call.mjs";
export * from "./constants.mjs";
export { Market } from "./market.mjs";
