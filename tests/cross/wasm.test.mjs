// The WebAssembly module against the host's transcript, and its JavaScript on bad input.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const read = (path) => readFileSync(`${process.env.BUILD}/${path}`);
const twosided = await import(`${process.env.BUILD}/wasm/twosided.mjs`);
const { Market, PROPOSERS, RECEIVERS, TwosidedError } = twosided;
const module = new WebAssembly.Module(read("wasm/twosided.wasm"));

/** JSON has no BigInt and no Map. */
function revive(_, value) {
  if (typeof value === "string" && value.startsWith("0x")) return BigInt(value);
  return Array.isArray(value?.map) ? new Map(value.map) : value;
}
const [library, ...transcript] = String(read("cross/host/batch.txt")).trim().split("\n").map((line) => JSON.parse(line, revive));

test("the module imports nothing and exports the whole C interface", () => {
  assert.deepEqual(WebAssembly.Module.imports(module), []);
  const functions = WebAssembly.Module.exports(module).filter(({ kind }) => kind === "function");
  assert.deepEqual(functions.map(({ name }) => name).sort(), String(read("exports.txt")).trim().split("\n").sort());
});

test("the version and messages are the host's", () => {
  const { exports } = new WebAssembly.Instance(module);
  const text = (address) => String(Buffer.from(exports.memory.buffer, address)).split("\0")[0];
  assert.deepEqual({ version: text(exports.twosided_version()), success: text(exports.twosided_status_message(0)) }, library);
});

test("the batch finds gains of every kind", () => {
  const gains = new Map();
  for (const { call, args, answer } of transcript.filter((line) => line.answer?.pushedUp)) {
    const kind = `${call} with flags ${args.at(-1)}`;
    gains.set(kind, (gains.get(kind) ?? 0) + (answer.gain > 0));
  }
  for (const { answer } of transcript.filter(({ call }) => call === "audit")) {
    for (const { manipulation } of answer ?? []) gains.set(manipulation, (gains.get(manipulation) ?? 0) + 1);
  }
  assert.equal(gains.size, 8 + 5);
  for (const [kind, count] of gains) assert.ok(count >= 10, `${kind} gains only ${count} times`);
});

test("WebAssembly gives the host's answers", () => {
  let market, lattice, listing;
  const special = {
    market_init: (...counts) => void (market = new Market(module, ...counts)),
    sparse_market_init: (...counts) => special.market_init(...counts),
    market_read_text: (...args) => void (market = Market.fromText(module, ...args)),
    market_get_rows: (side) => {
      const { ids, starts } = market.rows(side);
      return { ids: [...ids], starts: [...starts] };
    },
    text_lower_quotas: () => market.lowerQuotas(),
    trace_log: (...args) => market.trace(...args),
    lattice_init: () => {
      lattice = market.lattice();
      special.lattice_rewind();
    },
    lattice_rewind: () => void (listing = lattice.stableMatchings()),
    lattice_next: () => listing.next().value,
    lattice_rotation_count: () => lattice.rotations().length,
    lattice_rotation: (number) => lattice.rotations()[number],
  };
  const partOfAnother = [
    ...["workspace_init", "hold_run", "prefers_holding", "market_grown_size", "market_grow", "audit_room", "quota_shortfalls"],
    ...["text_size", "text_measure", "text_ties", "lattice_size", "best_for_group_size", "group_what_if_size"],
  ];
  transcript.forEach(({ call, args, answer, status, message }, index) => {
    if (partOfAnother.includes(call)) return;
    const method = call.replace(/^(market_(get_)?|lattice_)/, "").replace(/_(.)/g, (_, letter) => letter.toUpperCase());
    const owner = call.startsWith("lattice_") ? lattice : market;
    const run = () => (special[call] ? special[call](...args) : owner[method](...args));
    const where = `line ${index + 2} of the transcript, ${call}`;
    if (status) {
      assert.throws(run, (error) => error.status === status && error.message.endsWith(message), where);
    } else {
      assert.deepEqual(run(), answer, where);
    }
  });
});

function smallMarket() {
  const market = new Market(module, 2, 2);
  market.setLists(PROPOSERS, [[1, 0], Uint8Array.of(1)]);
  market.setLists(RECEIVERS, [[0], [1, 0]]);
  return market;
}

test("what WebAssembly would silently convert is refused with its place, and changes nothing", () => {
  const market = smallMarket();
  const refusals = [
    [() => market.setLists(PROPOSERS, [[0], [0, 1.5]]), /lists\[1\]\[1\] must be a whole number.*1\.5/],
    [() => market.setLists(PROPOSERS, [[null, 0], []]), /lists\[0\]\[0\]/],
    [() => market.setLists(PROPOSERS, [[-1], []]), /lists\[0\]\[0\]/],
    [() => market.setLists(PROPOSERS, [[0, 1, 0], []]), /lists\[0\] has 3 entries/],
    [() => market.setLists(PROPOSERS, [[0]]), /must have 2 rows, not 1/],
    [() => market.setLists(PROPOSERS, [0, 1]), /lists\[0\] must be an array/],
    [() => market.setLists(2, [[], []]), /side/],
    [() => market.setRanks(PROPOSERS, [[0], [0, 1]]), /ranks\[0\] has 1 entries/],
    [() => market.setScores(PROPOSERS, [[1, "2"], [1, 2]]), /scores\[0\]\[1\] must be a number/],
    [() => market.setScores(PROPOSERS, [[1, 2], [1, 2]], { tieOrder: [0] }), /tieOrder must have 2/],
    [() => market.setScores(PROPOSERS, [[1, 2], [1, 2]], { cutOff: 1 }), /no field "cutOff"/],
    [() => market.generate(PROPOSERS, { seed: -1 }), /seed must be/],
    [() => market.generate(PROPOSERS, { sead: 1 }), /no field "sead"/],
    [() => market.selfManipulation("0"), /receiver must be.*the string 0/],
    [() => market.pairManipulation(0), /receiver must be.*not undefined/],
    [() => market.oneForAll(2 ** 32), /proposer must be/],
    [() => market.meet([0, 1], [0]), /2 and 1 entries/],
    [() => market.whatIf({ proposerList: [0, 1] }), /proposer must be/],
    [() => market.whatIf({ proposer: 0, list: [0, 1] }), /no field "list"/],
    [() => market.auditReceivers(0, 1e9), TwosidedError],
    [() => new Market(module, 1e8, 1e8), { name: "TwosidedError", status: 4 }],
    [() => Market.fromText(module, "1 1\n1 x\n1 1\n"), /line 2, column 3: /],
  ];
  for (const [call, expected] of refusals) assert.throws(call, expected);
  assert.deepEqual(market.match(), [0, 1]);
});

test("an audit covers everyone by default", () => {
  const market = smallMarket();
  assert.deepEqual(market.auditReceivers().map(({ partner }) => partner), [0, 1]);
  assert.deepEqual(market.auditProposers(1).map(({ partner }) => partner), [1]);
});

test("a side may be empty", () => {
  const market = new Market(module, 2, 0);
  market.setLists(PROPOSERS, [[], []]);
  market.setLists(RECEIVERS, []);
  assert.deepEqual(market.match(), [null, null]);
});

test("markets are independent", () => {
  const markets = Array.from({ length: 300 }, smallMarket);
  markets[0].setList(PROPOSERS, 1, []);
  assert.deepEqual(markets[0].match(), [1, null]);
  assert.deepEqual(markets[1].match(), [0, 1]);
});
