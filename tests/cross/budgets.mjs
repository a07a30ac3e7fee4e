// Prints the flash, stack and RAM that the Cortex-M4 build takes, and fails if any is over its budget.
// Arguments: the folder of that build, and the list of the library's functions.

import { readFileSync } from "node:fs";
import { binutil, linkAlone, stackBound } from "./call_graph.mjs";

const KIB = 1024;
const BUDGETS = { flash: 32 * KIB, ram: 32 * KIB };

// A function has the budget of the first class whose pattern it fits.
const STACK_CLASSES = [
  { label: "groups", pattern: /_(bring_about|best_|efficient_|group_)/, budget: 2.5 * KIB },
  { label: "holding, growing, reviewing", pattern: /_(hold_run|market_grow|check|explain|cutoffs|choices)$/, budget: 1.75 * KIB },
  { label: "the audits and the lattice", pattern: /_(audit|lattice)/, budget: 1.5 * KIB },
  { label: "single calls", pattern: /./, budget: 1 * KIB },
];

const MANIPULATIONS = `market_init workspace_init market_set_lists market_set_list market_set_seats match
  self_manipulation attainable_partners accomplice_manipulation pair_manipulation one_for_all no_regret_set
  audit_receivers audit_proposers`.split(/\s+/).map((name) => `twosided_${name}`);

const [folder, exportsPath] = process.argv.slice(2);
const [full, dense, archive, image] = ["twosided.o", "twosided-dense.o", "libtwosided.a", "measured.elf"].map(
  (file) => `${folder}/${file}`,
);
const everything = readFileSync(exportsPath, "utf8").trim().split("\n");

function fail(message) {
  console.error(`FAILED: ${message}`);
  process.exitCode = 1;
}

function sizeOf(path) {
  const [text, data, bss] = binutil("size", path)[1].trim().split(/\s+/).map(Number);
  return { flash: text + data, ram: data + bss };
}

const flashOf = (object, names) => sizeOf(linkAlone(object, names, image)).flash;
const symbolsOf = (path) => binutil("nm", path).map((line) => line.split(" ").at(-1));

// The batch uses both storages, so it paints the stack of the full object.
const paintings = readFileSync(`${folder}/batch.txt`, "utf8").matchAll(/^stack (\w+) (\d+)$/gm);
const painted = new Map([...paintings].map(([, name, bytes]) => [name, Number(bytes)]));
const inDense = new Set(symbolsOf(dense));

function measure(name) {
  const bounds = [full, ...(inDense.has(name) ? [dense] : [])].map((object) => stackBound(object, name, image));
  const { budget } = STACK_CLASSES.find(({ pattern }) => pattern.test(name));
  // The bound of twosided_trace leaves out the caller's observer.
  if (painted.get(name) > bounds[0].bytes && name !== "twosided_trace") fail(`${name} exceeds its bound`);
  const deepest = bounds.reduce((a, b) => (b.bytes > a.bytes ? b : a));
  return { name, budget, painted: painted.get(name) ?? 0, ...deepest, proven: bounds.every(({ proven }) => proven) };
}

const routines = everything.map(measure).sort((a, b) => b.bytes - a.bytes);

console.log("Stack on Cortex-M4 with either object, in bytes (? assumes that no callback is entered twice)");
console.log("  bound painted");
for (const { name, bytes, painted: used, proven } of routines.filter((each) => each.painted)) {
  console.log(`${String(bytes).padStart(7)} ${String(used).padStart(7)}  ${name}${proven ? "" : " ?"}`);
}
for (const { name, chain } of routines.filter(({ bytes, budget }) => bytes > budget)) {
  console.error(`The deepest frames of ${name}:\n  ${chain.join("\n  ")}`);
}

const inBatch = symbolsOf(`${folder}/batch.elf`);
for (const name of everything.filter((each) => !inBatch.includes(each))) fail(`the batch never calls ${name}`);
for (const name of [...MANIPULATIONS, "twosided_audit"].filter((each) => !painted.has(each))) fail(`the stack of ${name} was not painted`);

const isSparse = (symbol) => /market(\d+|\.\.)sparse/.test(symbol);
if (!inBatch.some(isSparse)) fail("sparse code cannot be told by its names");
for (const symbol of symbolsOf(`${folder}/firmware-64.elf`).filter(isSparse)) fail(`dense firmware holds ${symbol}`);
const denseFlash = flashOf(archive, MANIPULATIONS);
if (denseFlash !== flashOf(dense, MANIPULATIONS)) fail("dense calls link more than the dense object");
const withSparse = [...MANIPULATIONS, "twosided_sparse_market_init"];
const sparseFlash = flashOf(archive, withSparse);
if (sparseFlash !== flashOf(full, withSparse)) fail("sparse calls link more than the full object");

function stackFigures({ label, budget }) {
  const some = routines.filter((routine) => routine.budget === budget);
  return [
    [`Stack bound, ${label}`, some[0].bytes, budget],
    [`Stack painted, ${label}`, Math.max(...some.map((routine) => routine.painted)), budget],
  ];
}

const firmware = sizeOf(`${folder}/firmware-64.elf`);
const figures = [
  ["Flash, the manipulation routines", denseFlash, BUDGETS.flash],
  ...[...STACK_CLASSES].reverse().flatMap(stackFigures),
  ["RAM, the 64 x 64 firmware", firmware.ram, BUDGETS.ram],
  ["Flash, those routines and the full audit", flashOf(archive, [...MANIPULATIONS, "twosided_audit"])],
  ["Flash, those routines with sparse storage", sparseFlash],
  ["Flash, the 64 x 64 firmware", firmware.flash],
  ["Flash, the whole library", flashOf(full, everything)],
];
console.log(`\n${"Cortex-M4".padEnd(44)}  bytes budget`);
for (const [label, bytes, budget] of figures) {
  console.log(`${label.padEnd(44)}${String(bytes).padStart(7)}${String(budget ?? "").padStart(7)}`.trimEnd());
  if (bytes > budget) fail(`${label} is ${bytes - budget} bytes over`);
}
