// Loading a market's lists and seats, and reading them back.

import { TwosidedError } from "./call.mjs";
import { PROPOSERS, TOO_MANY_ENTRIES, UNIFORM } from "./constants.mjs";
import { copyWords, idOrNull, lengthOf, longWord, real, refuseFields, word, wordOrNone, words } from "./frame.mjs";

/** @typedef {ArrayLike<number>} List */

/** @type {(values: List, name: string) => Uint32Array} */
function toWords(values, name) {
  const copy = new Uint32Array(lengthOf(values, name));
  copyWords(values, copy, 0, () => name);
  return copy;
}

/** @type {<T>(rows: ArrayLike<ArrayLike<T>>, listed: (cell: T) => boolean) => number} */
function countCells(rows, listed) {
  let count = 0;
  for (let agent = 0; agent < rows.length; agent++) {
    for (let index = 0; index < rows[agent].length; index++) count += Number(listed(rows[agent][index]));
  }
  return count;
}

/** The methods of a Market that load its lists and seats, and read them back. */
export class Lists {
  #storage;

  /** @param {import("./storage.mjs").Storage} storage */
  constructor(storage) {
    this.#storage = storage;
  }

  /**
   * The sum of the rows' lengths, once there is one for each agent, and each is as long as it must be.
   * @type {(side: number, rows: ArrayLike<ArrayLike<unknown>>, name: string, ragged?: boolean) => number}
   */
  #checkRows(side, rows, name, ragged = false) {
    const [agents, others] = [this.count(side), this.count(1 - side)];
    if (lengthOf(rows, name) !== agents) throw new RangeError(`${name} must have ${agents} rows, not ${rows.length}`);
    let cells = 0;
    for (let agent = 0; agent < agents; agent++) {
      const length = lengthOf(rows[agent], `${name}[${agent}]`);
      if (ragged ? length > others : length !== others) {
        throw new RangeError(`${name}[${agent}] has ${length} entries, but the other side has ${others} agents`);
      }
      cells += length;
    }
    return cells;
  }

  /** @type {(side: number, lists: ArrayLike<List>) => void} */
  setLists(side, lists) {
    const ids = new Uint32Array(this.#checkRows(side, lists, "lists", true));
    const starts = new Uint32Array(lists.length + 1);
    for (let agent = 0; agent < lists.length; agent++) {
      copyWords(lists[agent], ids, starts[agent], () => `lists[${agent}]`);
      starts[agent + 1] = starts[agent] + lists[agent].length;
    }
    this.#storage.fit(side, ids.length);
    this.#storage.setRows(side, { ids, starts });
  }

  /**
   * From lists back to back, as in a CSR matrix: agent `a`'s runs from `ids[starts[a]]` up to `ids[starts[a + 1]]`.
   * @type {(side: number, ids: List, starts: List) => void}
   */
  setRows(side, ids, starts) {
    const bounds = this.count(side) + 1;
    const rows = { ids: toWords(ids, "ids"), starts: toWords(starts, "starts") };
    if (starts.length !== bounds) throw new RangeError(`starts must have ${bounds} entries, not ${starts.length}`);
    const overrun = rows.starts.findIndex((start) => start > ids.length);
    if (overrun >= 0) throw new RangeError(`starts[${overrun}] is past the end of the ${ids.length} ids`);
    this.#storage.fit(side, starts[bounds - 1] - starts[0]);
    this.#storage.setRows(side, rows);
  }

  /** @type {(side: number, ranks: ArrayLike<ArrayLike<number | null>>) => void} */
  setRanks(side, ranks) {
    this.#checkRows(side, ranks, "ranks");
    this.#storage.fit(side, countCells(ranks, (rank) => typeof rank === "number"));
    const stride = this.count(1 - side);
    const call = this.#storage.change();
    call.run("market_set_ranks", this.#storage.market, side, call.matrix(ranks, "ranks", stride, wordOrNone), stride);
  }

  /** @type {(side: number, scores: ArrayLike<List>, options?: { cutoff?: number, tieOrder?: List, seed?: number | bigint }) => void} */
  setScores(side, scores, { cutoff = -Infinity, tieOrder, seed = 0, ...unknown } = {}) {
    refuseFields(unknown, "options");
    this.#checkRows(side, scores, "scores");
    real(cutoff, "cutoff");
    this.#storage.fit(side, countCells(scores, (score) => score > cutoff));
    const stride = this.count(1 - side);
    const call = this.#storage.change();
    const [order, length] = tieOrder ? call.array(tieOrder, "tieOrder") : [0, stride];
    if (length !== stride) throw new RangeError(`tieOrder must have ${stride} entries, not ${length}`);
    const matrix = call.matrix(scores, "scores", stride, real);
    call.run("market_set_scores", this.#storage.market, side, matrix, stride, cutoff, order, longWord(seed, "seed"));
  }

  /** @type {(side: number, agent: number, list: List) => void} */
  setList(side, agent, list) {
    const replace = () => {
      const call = this.#storage.change();
      call.run("market_set_list", this.#storage.market, ...words({ side, agent }), ...call.array(list, "list"));
    };
    try {
      replace();
    } catch (error) {
      if (!(error instanceof TwosidedError && error.status === TOO_MANY_ENTRIES)) throw error;
      this.#storage.fit(side, this.entries(side) + list.length);
      replace();
    }
  }

  /** @param {List} seats */
  setSeats(seats) {
    const call = this.#storage.change();
    call.run("market_set_seats", this.#storage.market, ...call.array(seats, "seats"));
  }

  /** @type {(side: number, maxLen: number) => number} */
  #mostEntries(side, maxLen) {
    return this.count(side) * Math.min(maxLen, this.count(1 - side));
  }

  /** @type {(side: number, options?: { model?: number, parameter?: number, maxLen?: number | null, seed?: number | bigint, index?: number | bigint }) => void} */
  generate(side, { model = UNIFORM, parameter = 0, maxLen, seed = 0, index = 0, ...unknown } = {}) {
    refuseFields(unknown, "options");
    const shape = [...words({ side, model }), real(parameter, "parameter"), wordOrNone(maxLen, "maxLen")];
    this.#storage.fit(side, this.#mostEntries(side, maxLen ?? Infinity));
    this.#storage.change().run("market_generate", this.#storage.market, ...shape, longWord(seed, "seed"), longWord(index, "index"));
  }

  /** @type {(listLen: number, options?: { seed?: number | bigint, index?: number | bigint }) => void} */
  generateSchools(listLen, { seed = 0, index = 0, ...unknown } = {}) {
    refuseFields(unknown, "options");
    const draw = [word(listLen, "listLen"), longWord(seed, "seed"), longWord(index, "index")];
    const applications = this.#mostEntries(PROPOSERS, listLen);
    this.#storage.reserve([applications, applications]);
    this.#storage.change().run("market_generate_schools", this.#storage.market, ...draw);
  }

  /** @param {number} side */
  count(side) {
    return this.#storage.begin().number("market_count", this.#storage.market, word(side, "side"));
  }

  /** @type {(side: number, agent: number) => number[]} */
  list(side, agent) {
    return this.#storage.ids(this.#storage.begin(), "market_get_list", this.#storage.market, ...words({ side, agent }));
  }

  /** @type {(side: number, agent: number, other: number) => number | null} */
  rank(side, agent, other) {
    return idOrNull(this.#storage.begin().number("market_get_rank", this.#storage.market, ...words({ side, agent, other })));
  }

  seats() {
    return this.#storage.ids(this.#storage.begin(), "market_get_seats", this.#storage.market);
  }

  /** The sum of a side's list lengths. @param {number} side */
  entries(side) {
    return this.#storage.entries(word(side, "side"));
  }

  /** A side's lists, as `setRows` takes them. @param {number} side */
  rows(side) {
    return this.#storage.rows(word(side, "side"));
  }

  voidApplications() {
    return this.#storage.begin().number("void_applications", this.#storage.market);
  }

  /**
   * The order in which a seed breaks ties between the agents of a side, winner first.
   * @type {(side: number, seed: number | bigint) => number[]}
   */
  lotteryOrder(side, seed) {
    const count = this.count(side);
    const call = this.#storage.begin();
    const order = call.reserve(4 * count);
    call.run("lottery_order", longWord(seed, "seed"), side, count, order);
    return call.readWords(order, count);
  }
}
