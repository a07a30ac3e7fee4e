// What the JavaScript does for itself: finding memory, holding the run, and turning structs into objects.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inspect } from "node:util";

const twosided = await import(`${process.env.BUILD}/wasm/twosided.mjs`);
const { Market, PROPOSERS, RECEIVERS } = twosided;
const module = new WebAssembly.Module(readFileSync(`${process.env.BUILD}/wasm/twosided.wasm`));

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const everyone = (agents) => times(agents, (id) => id);

function marketOf(proposers, receivers, seats) {
  const market = new Market(module, proposers.length, receivers.length);
  market.setLists(PROPOSERS, proposers);
  market.setLists(RECEIVERS, receivers);
  if (seats) market.setSeats(seats);
  return market;
}

/** Each agent lists the one with the same id. */
const namesakes = (agents) => marketOf(times(agents, (id) => [id]), times(agents, (id) => [id]));

/** Dense storage cannot hold so many pairs. */
const MANY = 70_000;

test("every loader takes short lists of many agents", () => {
  const all = everyone(MANY);
  const { ids, starts } = namesakes(MANY).rows(RECEIVERS);
  const market = new Market(module, MANY, MANY);
  market.setRows(RECEIVERS, ids, starts);
  assert.throws(() => market.match(), { status: 16 });
  market.setRows(PROPOSERS, all, everyone(MANY + 1));
  assert.deepEqual(market.match(), all);

  const rows = all.map((id) => `${id + 1} ${id + 1}\n`).join("");
  assert.deepEqual(Market.fromText(module, `${MANY} ${MANY}\n${rows}${rows}`).match(), all);

  market.generateSchools(3, { seed: 1 });
  assert.deepEqual([market.entries(RECEIVERS), market.voidApplications()], [3 * MANY, 0]);
});

test("lists may grow one by one until they are complete", () => {
  const drawn = new Market(module, 200, 200);
  for (const side of [PROPOSERS, RECEIVERS]) drawn.generate(side, { seed: 5 });
  const market = namesakes(200);
  const seats = times(200, (id) => id % 3);
  for (const each of [drawn, market]) each.setSeats(seats);
  for (const agent of everyone(200)) {
    for (const side of [PROPOSERS, RECEIVERS]) market.setList(side, agent, drawn.list(side, agent));
  }
  assert.deepEqual([market.seats(), market.match()], [seats, drawn.match()]);
});

test("ranks and scores make room for themselves", () => {
  const market = namesakes(200);
  market.setRanks(RECEIVERS, times(200, () => times(200, (id) => (id < 3 ? 2 - id : null))));
  market.setScores(PROPOSERS, times(200, () => times(200, (id) => 5 - id)), { cutoff: 0 });
  assert.deepEqual(market.match().slice(0, 4), [2, 1, 0, null]);
  assert.equal(market.voidApplications(), 197 * 5);
});

test("a refused change loses nothing, even after a move", () => {
  const market = namesakes(MANY);
  const refusals = [
    [() => market.setList(PROPOSERS, 5, times(MANY, () => 7)), /twice/],
    [() => market.generate(PROPOSERS, { model: 99, maxLen: 5 }), /model/],
    [() => market.generate(PROPOSERS), /too large/],
    [() => market.setRows(PROPOSERS, [0], [0, 1]), /starts must have 70001 entries/],
    [() => market.setRows(PROPOSERS, [0], everyone(MANY + 1)), /starts\[2\] is past the end/],
    [() => market.setRows(PROPOSERS, [0], times(MANY + 1, (id) => id % 2)), { status: 27 }],
    [() => market.setRows(PROPOSERS, [0.5], everyone(MANY + 1)), /ids\[0\] must be a whole number/],
    [() => market.generateSchools(3, { sead: 1 }), /no field "sead"/],
    [() => market.audit({ first: 1 }), /no field "first"/],
  ];
  for (const [call, expected] of refusals) assert.throws(call, expected);
  assert.deepEqual(market.match(), everyone(MANY));
});

test("a seed's lottery is the one that breaks ties", () => {
  const market = namesakes(9);
  market.setScores(RECEIVERS, times(9, () => times(9, () => 1)), { seed: 7n });
  assert.deepEqual(market.lotteryOrder(PROPOSERS, 7), market.list(RECEIVERS, 4));
});

test("a missed lower quota is reported", () => {
  const market = Market.fromText(module, "2 2\n1: 1\n2: 1\n1: 2: 3: 1 2\n2: 1: 1: 1\n", twosided.WITH_QUOTAS);
  assert.deepEqual([market.seats(), market.missedQuotas(), market.lowerQuotas()], [[3, 1], [1], [2, 1]]);
  assert.deepEqual(namesakes(2).missedQuotas(), []);
});

test("a receiver with an empty seat gains only by shortening", () => {
  const market = marketOf([[1, 0], [0, 1]], [[0, 1], [1, 0]], [2, 1]);
  assert.equal(market.selfManipulation(0).gain, 0);
  const { gain, receiverList } = market.selfManipulation(0, twosided.SHORTEN);
  assert.deepEqual([gain, market.whatIf({ receiver: 0, receiverList })], [1, [0, 1]]);
  const found = { gain, manipulation: twosided.SHORTENING, agent: 0, accomplice: null, decided: true };
  const lists = { partners: [1], newPartners: [0], pushedUp: [], proposerList: [], receiverList };
  assert.deepEqual(market.audit({ receivers: 1 }), [{ ...found, ...lists }]);
  assert.deepEqual(market.audit({ flags: twosided.ONE_SEAT }), []);
});

test("every finding in school markets replays", () => {
  const kinds = new Set();
  const market = new Market(module, 60, 12);
  for (let index = 0; index < 60; index++) {
    market.generateSchools(12, { index });
    for (const { manipulation, agent, accomplice, newPartners, proposerList, receiverList } of market.audit()) {
      kinds.add(manipulation);
      if (manipulation === twosided.ONE_FOR_ALL) {
        assert.deepEqual([market.whatIf({ proposer: agent, proposerList })[agent]], newPartners);
        continue;
      }
      const his = proposerList.length ? { proposer: accomplice, proposerList } : {};
      const outcome = market.whatIf({ ...his, ...(receiverList.length ? { receiver: agent, receiverList } : {}) });
      assert.deepEqual(market.list(RECEIVERS, agent).filter((him) => outcome[him] === agent), newPartners);
    }
  }
  assert.equal(kinds.size, 5);
});

/** Copies of a market with two stable matchings, in which both receivers gain by shortening. */
const crossedCouples = (agents) => marketOf(times(agents, (id) => [id ^ 1, id]), times(agents, (id) => [id, id ^ 1]));

test("an audit goes on when its findings outgrow one call's room", () => {
  const findings = crossedCouples(MANY).audit();
  assert.deepEqual(findings.map(({ agent, newPartners }) => [agent, newPartners]), times(MANY, (id) => [id, [id]]));
});

test("a series of questions holds the run, and a strategy's matching is that of the market as it was", () => {
  for (const agents of [6, MANY]) {
    const market = crossedCouples(agents);
    const truth = market.match();
    const swapped = (receiver) => truth.map((partner, id) => (id >> 1 === receiver >> 1 ? id : partner));
    const answers = everyone(6).map((receiver) => [market.selfManipulation(receiver), market.selfManipulation(receiver, twosided.SHORTEN)]);
    market.setList(PROPOSERS, 0, []);
    answers.forEach(([reordered, shortened], receiver) => {
      assert.deepEqual([reordered.gain, reordered.matching, shortened.gain, shortened.matching], [0, truth, 1, swapped(receiver)]);
    });
    for (const receiver of everyone(6)) assert.deepEqual(market.selfManipulation(receiver).matching, market.match());
  }
});

test("a strategy prints and copies as plain data", () => {
  const found = crossedCouples(2).selfManipulation(0);
  const plain = { matching: [1, 0], proposerList: [], receiverList: [0, 1], pushedUp: [], gain: 0 };
  assert.deepEqual([inspect(found), structuredClone(found), JSON.stringify(found)], [inspect(plain), plain, JSON.stringify(plain)]);
});

test("questions before both sides are loaded spoil nothing", () => {
  const market = new Market(module, 1, 1);
  for (let turn = 0; turn < 5; turn++) assert.throws(() => market.oneForAll(0), { status: twosided.NOT_LOADED });
  for (const side of [PROPOSERS, RECEIVERS]) market.setLists(side, [[0]]);
  assert.deepEqual(market.oneForAll(0).matching, [0]);
});

test("a group's lists replay, or an obstacle says why there are none", () => {
  const market = crossedCouples(2);
  const group = { receivers: [0] };
  const failed = market.bringAbout([0, 1], group);
  assert.deepEqual(failed.obstacle, { kind: twosided.CYCLE, pair: null, receivers: [0, 1] });
  assert.throws(() => market.whatIf(failed), /no lists/);
  assert.deepEqual(market.bringAbout([1, null]).obstacle.pair, { proposer: 1, receiver: 0 });
  const lists = { matching: [0, 1], proposerLists: new Map(), receiverLists: new Map([[0, [0]]]) };
  assert.deepEqual(market.bringAbout([0, 1], group, twosided.SHORTEN), { ...lists, gain: 0, obstacle: null });
  const best = market.bestForGroup(group, { flags: twosided.SHORTEN });
  assert.deepEqual([best, market.whatIf(best)], [{ ...lists, gain: 2 }, [0, 1]]);
  assert.equal(market.bestForGroup(group, { flags: twosided.SHORTEN, beneficiary: 1 }).gain, 1);

  assert.throws(() => market.bestForGroup({ proposers: [1, 0, 1] }), /position 2, value 1: .*twice/);
  assert.throws(() => market.bestForGroup({ receivers: [0, 7] }), { status: twosided.ID_OUT_OF_RANGE });
  assert.throws(() => market.bestForGroup({ members: [0] }), /no field "members"/);
  assert.throws(() => market.whatIf({ receiverLists: { 0: [0] } }), /must be a Map/);
  assert.throws(() => market.whatIf({ receiverLists: new Map([[0, [0.5]]]) }), /receiverLists.get\(0\)\[0\]/);
});

test("proposers gain with help, and by consent", () => {
  const market = marketOf([[0, 1], [1, 0], [0, 2]], [[1, 2, 0], [0, 1], [2]]);
  assert.deepEqual(market.bestWithHelp(), [{ proposer: 0, receiver: 0 }, { proposer: 1, receiver: 1 }]);
  assert.deepEqual(market.efficientMatching(), { matching: [0, 1, 2], movedUp: [0, 1], waived: [2] });
  assert.deepEqual(market.efficientMatching([]).matching, market.match());
});

test("an assignment is checked and explained with the ties of its text", () => {
  const text = "2 1\n1 1\n2 1\n1 (1 2)\n";
  const market = Market.fromText(module, text, twosided.WITH_LOTTERY, 3);
  const [ties, outcome] = [market.textTies(text, twosided.WITH_LOTTERY), market.match()];
  const [winner, swapped] = [outcome.indexOf(0), [...outcome].reverse()];
  const flaw = { proposer: winner, receiver: 0, reason: twosided.REASON_OUTRANKS, choice: 0, priority: 0, weakest: 1 - winner };
  assert.deepEqual([market.check(swapped), market.check(swapped, ties)], [[flaw], []]);
  assert.equal(market.explain(outcome, PROPOSERS, 1 - winner, ties)[0].reason, twosided.REASON_LOST_TIE);
  assert.deepEqual(market.cutoffs(outcome, ties), { filled: [1], lastAdmitted: [winner], lostTie: [1] });
  assert.deepEqual(market.choices([null, 0]), [1, 0]);
  assert.throws(() => market.check(outcome, { receivers: [0, "1"] }), /ties.receivers\[1\]/);
});

test("when the receivers propose, a proposer gains by cutting the list short", () => {
  const market = crossedCouples(2);
  const [{ manipulation, agent, proposerList, newPartners }] = market.auditReceiversProposing();
  assert.deepEqual([manipulation, agent, newPartners], [twosided.TRUNCATION, 0, [1]]);
  assert.deepEqual(market.groupWhatIf({ proposerLists: new Map([[agent, proposerList]]) }, RECEIVERS), [1, 0]);
});

test("a lattice answers for the market as it was", () => {
  const market = marketOf([[0, 1, 2], [1, 2, 0], [2, 0, 1]], [[1, 2, 0], [2, 0, 1], [0, 1, 2]]);
  assert.deepEqual(market.varyingAgents(RECEIVERS), [0, 1, 2]);
  const lattice = market.lattice();
  market.setList(PROPOSERS, 0, []);
  assert.deepEqual([...lattice], [[0, 1, 2], [1, 2, 0], [2, 0, 1]]);
  assert.deepEqual([lattice.count(), lattice.count(2), lattice.stablePairs().length], [3, 2, 9]);
  assert.deepEqual(lattice.stablePairs()[1], { proposer: 0, receiver: 1 });
  assert.deepEqual(lattice.rotations().map(({ pairs, predecessors }) => [pairs.length, predecessors]), [[3, []], [3, [0]]]);
  assert.deepEqual(lattice.minimumRegret(), { matching: [1, 2, 0], cost: 1 });
  assert.deepEqual(lattice.egalitarian(), { matching: [0, 1, 2], cost: 6 });
  assert.deepEqual([...marketOf([], []).lattice()], [[]]);
});

test("iterators over 2 ** 100 stable matchings are lazy and independent", () => {
  const market = crossedCouples(200);
  const lattice = market.lattice();
  const [one, other] = [lattice.stableMatchings(), lattice.stableMatchings()];
  assert.equal(new Set(times(50, () => String(one.next().value))).size, 50);
  assert.deepEqual(other.next().value, market.match());
});
