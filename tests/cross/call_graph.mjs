// Bounds the stack of a Thumb image from its machine code.

import { execFileSync } from "node:child_process";

const BRANCH = /^(?:bl?(?:eq|ne|cs|cc|mi|pl|hi|ls|ge|lt|gt|le)?(?:\.[nw])?|cbn?z)$/;
const LEAVES = /^(?:b|bl|bx|udf)(?:\.[nw])? |pc}|^ldr(?:\.w)? pc,/;
const DATA_OR_PADDING = /^\.|^nop|^movs r0, r0$/;

/** The lines that one of the Arm binutils prints. */
export function binutil(tool, ...words) {
  return execFileSync(`arm-none-eabi-${tool}`, words, { encoding: "utf8", maxBuffer: 1 << 28 }).split("\n");
}

/** The bytes by which an instruction grows the stack. */
function growth(operation, operands) {
  if (/^v?push/.test(operation) || (/^stmdb/.test(operation) && operands.startsWith("sp!"))) {
    if (operation.startsWith("v") || operands.includes("-")) throw new Error(`cannot size: ${operation} ${operands}`);
    return 4 * operands.slice(operands.indexOf("{")).split(",").length;
  }
  const constant = /^sub/.test(operation) ? /^sp, (?:sp, )?#(\d+)/ : /\[sp, #-(\d+)\]!/;
  const [, bytes] = operands.match(constant) ?? [];
  if (bytes) return Number(bytes);
  const shrinks = /^add/.test(operation) && /^sp, (sp, )?#\d/.test(operands);
  if (operands.startsWith("sp,") && !shrinks && !/^(stm|ldm|cmp)/.test(operation)) {
    throw new Error(`the stack pointer moves by an unknown amount: ${operation} ${operands}`);
  }
  return 0;
}

/** Links an image that holds only what these functions need, and shows whose address is taken. */
export function linkAlone(object, names, image) {
  const roots = names.map((name) => `--require-defined=${name}`);
  binutil("ld", "--gc-sections", "--emit-relocs", "-e", names[0], ...roots, object, "-o", image);
  return image;
}

function addInstruction(current, address, operation, operands) {
  const instruction = `${operation} ${operands}`;
  if (DATA_OR_PADDING.test(instruction)) return;
  current.end = address;
  current.frame += growth(operation, operands);
  current.fallsThrough = !LEAVES.test(instruction);
  if (BRANCH.test(operation)) {
    const target = parseInt(operands.match(/([0-9a-f]+) </)[1], 16);
    // A jump to its own start is a loop; a call to it is recursion.
    if (target !== current.start || operation === "bl") current.targets.push(target);
  }
  const returns = operands === "lr" || /^pc, (lr|\[sp\])/.test(operands);
  current.indirect ||= (/^bl?x/.test(operation) || operands.startsWith("pc,")) && !returns;
}

/** Each function, with its frame and whom it calls by name. */
function functionsOf(image) {
  const functions = [];
  for (const line of binutil("objdump", "-d", "-C", "--no-show-raw-insn", image)) {
    const label = line.match(/^([0-9a-f]+) <(.*)>:$/);
    const [place, operation, operands = ""] = line.split("\t");
    if (label) {
      const start = parseInt(label[1], 16);
      if (functions.at(-1)?.fallsThrough) functions.at(-1).targets.push(start);
      functions.push({ name: label[2], start, frame: 0, targets: [] });
    } else if (place.endsWith(":") && operation) {
      addInstruction(functions.at(-1), parseInt(place, 16), operation, operands);
    }
  }
  for (const caller of functions) {
    const outside = caller.targets.filter((address) => address <= caller.start || address > caller.end);
    caller.callees = outside.map((address) => {
      const callee = functions.find(({ start, end }) => start <= address && address <= end);
      if (!callee) throw new Error(`${caller.name} branches to ${address.toString(16)}, outside the code`);
      return callee;
    });
  }
  return functions;
}

/** The functions that a pointer can lead to. */
function pointedTo(image, functions) {
  const values = binutil("readelf", "-rW", image).map((line) => line.match(/R_ARM_\w*ABS\w* +([0-9a-f]+)/)?.[1]);
  const addresses = new Set(values.map((value) => parseInt(value, 16)));
  // A Thumb function's address is odd. Only a boxed closure is called through its shim, and there is no heap.
  return functions.filter(({ start, name }) => addresses.has(start + 1) && !name.includes("{{vtable.shim}}"));
}

/**
 * The deepest chain of calls from a function, as `{ bytes, chain, proven }`. Throws on recursion.
 *
 * A frame is the sum of all its pushes, and a tail call counts as a call. A call through a pointer
 * counts as a call to any function whose address the routine takes. If that alone closes a cycle,
 * each such function is counted once in a chain, and the bound is not `proven`.
 */
export function stackBound(object, name, image) {
  const functions = functionsOf(linkAlone(object, [name], image));
  const targets = pointedTo(image, functions);
  const known = new Map();
  let proven = true;

  function deepest(caller, callers, unused) {
    if (callers.includes(caller)) throw new Error(`recursion: ${[...callers, caller].map((each) => each.name).join(" > ")}`);
    const key = [caller, ...unused].map(({ start }) => start).join();
    if (!known.has(key)) {
      const below = caller.callees.map((callee) => deepest(callee, [...callers, caller], unused));
      if (caller.indirect) {
        proven &&= unused.length === targets.length;
        below.push(...unused.map((callee) => deepest(callee, [], unused.filter((other) => other !== callee))));
      }
      const { bytes, chain } = below.reduce((a, b) => (b.bytes > a.bytes ? b : a), { bytes: 0, chain: [] });
      known.set(key, { bytes: caller.frame + bytes, chain: [`${caller.frame} ${caller.name}`, ...chain] });
    }
    return known.get(key);
  }
  // Functions with the same code share an address, and the listing names only one of them.
  const [, entry] = binutil("objdump", "-f", image).join().match(/start address 0x([0-9a-f]+)/);
  const bound = deepest(functions.find(({ start }) => start + 1 === parseInt(entry, 16)), [], targets);
  return { ...bound, proven };
}
