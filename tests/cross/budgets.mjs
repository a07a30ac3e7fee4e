// Prints the flash, stack and RAM that the Cortex-M4 build takes, and fails if any is over its budget.
// Arguments: the folder of that build, and the list of the library's functions.

import { readFileSync } from "node:fs";
import { binutil, linkAlone, stackBound } from "./call_graph.mjs";

const KIB = 1024;
const BUDGETS = { flash: 24 * KIB, stack: 1 * KIB, ram: 32 * KIB };

const BUDGETED = `market_init workspace_init market_set_lists market_set_list market_set_seats match
  self_manipulation attainable_partners accomplice_manipulation pair_manipulation one_for_all no_regret_set
  audit_receivers audit_proposers`.split(/\s+/).map((name) => `twosided_${name}`);

const [folder, exportsPath] = process.argv.slice(2);
const [object, image] = [`${folder}/twosided.o`, `${folder}/measured.elf`];
const everything = readFileSync(exportsPath, "utf8").trim().split("\n");

function fail(message) {
  console.error(`FAILED: ${message}`);
  process.exitCode = 1;
}

function sizeOf(path) {
  const [text, data, bss] = binutil("size", path)[1].trim().split(/\s+/).map(Number);
  return { flash: text + data, ram: data + bss };
}

const paintings = readFileSync(`${folder}/batch.txt`, "utf8").matchAll(/^stack (\w+) (\d+)$/gm);
const painted = new Map([...paintings].map(([, name, bytes]) => [name, Number(bytes)]));
const routines = everything.map((name) => ({ name, painted: painted.get(name), ...stackBound(object, name, image) }));
routines.sort((a, b) => b.bytes - a.bytes);
const budgeted = routines.filter(({ name }) => BUDGETED.includes(name));

console.log("Stack on Cortex-M4, in bytes (* has a budget; ? assumes that no callback is entered twice)");
console.log("  bound painted");
for (const routine of routines.filter((each) => each.painted)) {
  const marks = (budgeted.includes(routine) ? " *" : "") + (routine.proven ? "" : " ?");
  console.log(`${String(routine.bytes).padStart(7)} ${String(routine.painted).padStart(7)}  ${routine.name}${marks}`);
  // The bound of twosided_trace leaves out the caller's observer.
  if (routine.painted > routine.bytes && routine.name !== "twosided_trace") fail(`${routine.name} exceeds its bound`);
}

const calledByBatch = new Set(binutil("nm", `${folder}/batch.elf`).map((line) => line.split(" ").at(-1)));
for (const name of everything.filter((each) => !calledByBatch.has(each))) fail(`the batch never calls ${name}`);

for (const { name, bytes, chain, painted: used } of budgeted) {
  if (!used) fail(`the stack of ${name} was not painted`);
  if (bytes > BUDGETS.stack) console.error(`The deepest frames of ${name}:\n  ${chain.join("\n  ")}`);
}

const firmware = sizeOf(`${folder}/firmware-64.elf`);
const mostPainted = (some) => Math.max(...some.map((routine) => routine.painted ?? 0));
const figures = [
  ["Flash, the manipulation routines", sizeOf(linkAlone(object, BUDGETED, image)).flash, BUDGETS.flash],
  ["Stack bound, the manipulation routines", budgeted[0].bytes, BUDGETS.stack],
  ["Stack painted, the manipulation routines", mostPainted(budgeted), BUDGETS.stack],
  ["RAM, the 64 x 64 firmware", firmware.ram, BUDGETS.ram],
  ["Flash, the 64 x 64 firmware", firmware.flash],
  ["Flash, the whole library", sizeOf(linkAlone(object, everything, image)).flash],
  ["Stack bound, the whole library", routines[0].bytes],
  ["Stack painted, the whole library", mostPainted(routines)],
];
console.log(`\n${"Cortex-M4".padEnd(42)}  bytes budget`);
for (const [label, bytes, budget] of figures) {
  console.log(`${label.padEnd(42)}${String(bytes).padStart(7)}${String(budget ?? "").padStart(7)}`.trimEnd());
  if (bytes > budget) fail(`${label} is ${bytes - budget} bytes over`);
}
