// The stack analysis, on code whose depth is known.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, test } from "node:test";
import { binutil, stackBound } from "./call_graph.mjs";

const folder = mkdtempSync(`${tmpdir()}/twosided-`);
after(() => rmSync(folder, { recursive: true }));

function bound(functions) {
  const bodies = Object.entries(functions).map(([name, code]) => `.global ${name}\n.thumb_func\n${name}: ${code}\n`);
  writeFileSync(`${folder}/code.s`, `.syntax unified\n.cpu cortex-m4\n${bodies.join("")}`);
  binutil("as", `${folder}/code.s`, "-o", `${folder}/code.o`);
  const { bytes, proven } = stackBound(`${folder}/code.o`, "entry", `${folder}/code.elf`);
  return { bytes, proven };
}

const leaf = "subw sp, sp, #1000; addw sp, sp, #1000; bx lr";
const calls = (name) => `push {r4, lr}; bl ${name}; pop {r4, pc}`;
const callsPointer = (name) => `push {r4, lr}; ldr r0, =${name}; blx r0; pop {r4, pc}`;

test("frames add up along the deepest chain", () => {
  const entry = "push {r4-r11, lr}; str r0, [sp, #-8]!; bl leaf; bl middle; add sp, #8; pop {r4-r11, pc}";
  assert.deepEqual(bound({ entry, middle: calls("leaf"), leaf }), { bytes: 36 + 8 + 8 + 1000, proven: true });
});

test("a tail call, a pointer and falling through are followed", () => {
  assert.deepEqual(bound({ entry: "b leaf", unused: "bx lr", leaf }), { bytes: 1000, proven: true });
  assert.deepEqual(bound({ entry: callsPointer("leaf"), leaf }), { bytes: 1008, proven: true });
  assert.deepEqual(bound({ entry: "movs r0, #1", leaf }), { bytes: 1000, proven: true });
});

test("recursion has no bound", () => {
  assert.throws(() => bound({ entry: calls("entry") }), /recursion/);
  assert.throws(() => bound({ entry: calls("other"), other: calls("entry") }), /recursion/);
  assert.equal(bound({ entry: callsPointer("other"), other: callsPointer("other") }).proven, false);
});

test("a frame of variable size has no bound", () => {
  assert.throws(() => bound({ entry: "sub sp, sp, r0; bx lr" }), /unknown amount/);
});
