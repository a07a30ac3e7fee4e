// Copies arguments into a WebAssembly instance's memory, and answers out of it.

import * as C from "./declarations.mjs";
import { NONE } from "./declarations.mjs";

/** An id, or null for nobody. @typedef {number | null} Id */

/**
 * Some of a struct's fields. The others are 0.
 * @template T
 * @typedef {{ [Field in keyof T]?: T[Field] extends number ? number : Partial<T[Field]> }} Fields
 */

const PAGE_BYTES = 65536;

/** @param {unknown} value */
function describe(value) {
  return value === null || value === undefined ? String(value) : `the ${typeof value} ${String(value)}`;
}

/**
 * @param {unknown} value
 * @returns {value is number}
 */
function isWord(value) {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value < NONE;
}

/**
 * Checks a number, since WebAssembly would silently turn 1.5, "1" or 2 ** 32 + 1 into 1.
 * @param {unknown} value
 * @param {string} name What to call it in an error.
 * @returns {number}
 */
export function word(value, name) {
  if (isWord(value)) return value;
  throw new RangeError(`${name} must be a whole number from 0 to ${NONE - 1}, not ${describe(value)}`);
}

/** @param {Record<string, unknown>} values Checked under their names, and returned in order. */
export const words = (values) => Object.entries(values).map(([name, value]) => word(value, name));

/**
 * Copies checked numbers into `target`, from `start` on.
 * @param {ArrayLike<unknown>} values
 * @param {Uint32Array} target
 * @param {number} start
 * @param {() => string} name Called only for an error: a name for each of millions of entries is slow.
 */
export function copyWords(values, target, start, name) {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    target[start + index] = isWord(value) ? value : word(value, `${name()}[${index}]`);
  }
}

/**
 * As `word`, where null or undefined stands for nobody.
 * @param {unknown} value
 * @param {string} name
 */
export function wordOrNone(value, name) {
  return value === null || value === undefined ? NONE : word(value, name);
}

/**
 * @param {unknown} value
 * @param {string} name
 * @returns {number}
 */
export function real(value, name) {
  if (typeof value === "number") return value;
  throw new TypeError(`${name} must be a number, not ${describe(value)}`);
}

/**
 * @param {unknown} value
 * @param {string} name
 * @returns {bigint}
 */
export function longWord(value, name) {
  const whole = typeof value === "number" && Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof whole === "bigint" && whole === BigInt.asUintN(64, whole)) return whole;
  throw new RangeError(`${name} must be a whole number from 0 to 2n ** 64n - 1n, not ${describe(value)}`);
}

/**
 * @param {ArrayLike<unknown>} values
 * @param {string} name
 */
export function lengthOf(values, name) {
  if (typeof values === "object" && Number.isInteger(values?.length)) return values.length;
  throw new TypeError(`${name} must be an array`);
}

/**
 * A misspelt field must not pass for a missing one.
 * @param {object} unknown The fields that are left over.
 * @param {string} name
 */
export function refuseFields(unknown, name) {
  const [field] = Object.keys(unknown);
  if (field) throw new TypeError(`${name} has no field "${field}"`);
}

/**
 * @param {number} value
 * @returns {Id}
 */
export function idOrNull(value) {
  return value === NONE ? null : value;
}

/** Memory from some address on, handed out in order. The next frame at that address reuses it. */
export class Frame {
  #memory;
  #view;

  /**
   * @param {WebAssembly.Memory} memory
   * @param {number} start
   */
  constructor(memory, start) {
    this.#memory = memory;
    this.#view = new DataView(memory.buffer);
    /** The first free address. */
    this.end = start;
  }

  /**
   * The address of so many dirty, 8-aligned bytes.
   * @param {number} bytes
   */
  reserve(bytes) {
    const address = this.end;
    this.end += Math.ceil(bytes / 8) * 8;
    const lacking = this.end - this.#view.byteLength;
    if (lacking > 0) {
      try {
        this.#memory.grow(Math.ceil(lacking / PAGE_BYTES));
      } catch (cause) {
        throw new RangeError(`WebAssembly's memory cannot grow to ${this.end} bytes`, { cause });
      }
      this.#view = new DataView(this.#memory.buffer);
    }
    return address;
  }

  /**
   * The fields of an empty `twosided_buffer`, with new room for so many ids.
   * @param {number} capacity
   */
  room(capacity) {
    return { ids: this.reserve(4 * capacity), capacity };
  }

  /** The address of such a buffer. @param {number} capacity */
  buffer(capacity) {
    return this.store(C.buffer, this.room(capacity));
  }

  /** The address of a 0, for a function to write a number of up to 64 bits over. */
  slot() {
    const address = this.reserve(8);
    this.#view.setBigUint64(address, 0n);
    return address;
  }

  /** The number in a slot. @param {number} address */
  readSlot(address) {
    return Number(this.#view.getBigUint64(address, true));
  }

  /**
   * Stores a struct, and returns its address.
   * @template {object} T
   * @param {C.Layout<T>} layout
   * @param {Fields<NoInfer<T>>} fields
   */
  store(layout, fields = {}, address = this.reserve(layout.bytes)) {
    for (const [name, offset, kind] of layout.fields) {
      const value = /** @type {Record<string, any>} */ (fields)[name];
      if (typeof kind === "object") this.store(kind, value, address + offset);
      else if (kind === 8) this.#view.setBigUint64(address + offset, BigInt(value ?? 0), true);
      else this.#view.setUint32(address + offset, value ?? 0, true);
    }
    return address;
  }

  /**
   * Reads a struct.
   * @template {object} T
   * @param {C.Layout<T>} layout
   * @param {number} address
   * @returns {T}
   */
  load(layout, address) {
    /** @type {Record<string, unknown>} */
    const fields = {};
    for (const [name, offset, kind] of layout.fields) {
      if (typeof kind === "object") fields[name] = this.load(kind, address + offset);
      else fields[name] = kind === 8 ? this.readSlot(address + offset) : this.#view.getUint32(address + offset, true);
    }
    return /** @type {T} */ (fields);
  }

  /**
   * Reads an array of structs.
   * @template {object} T
   * @param {C.Layout<T>} layout
   * @param {number} address
   * @param {number} count
   */
  loadAll(layout, address, count) {
    return Array.from({ length: count }, (_, index) => this.load(layout, address + layout.bytes * index));
  }

  /**
   * Stores an array, and returns its address and length.
   * @param {ArrayLike<unknown>} values
   * @param {string} name
   * @param {typeof word} check
   * @returns {[number, number]}
   */
  array(values, name, check = word) {
    const length = lengthOf(values, name);
    const address = this.reserve(4 * length);
    for (let index = 0; index < length; index++) {
      this.#view.setUint32(address + 4 * index, check(values[index], `${name}[${index}]`), true);
    }
    return [address, length];
  }

  /**
   * Stores rows of `stride` entries each, and returns their address.
   * @param {ArrayLike<ArrayLike<unknown>>} rows
   * @param {string} name
   * @param {number} stride
   * @param {typeof word} check `real` stores doubles.
   */
  matrix(rows, name, stride, check) {
    const bytes = check === real ? 8 : 4;
    const address = this.reserve(bytes * stride * rows.length);
    for (let agent = 0, cell = address; agent < rows.length; agent++) {
      const row = rows[agent];
      for (let index = 0; index < stride; index++, cell += bytes) {
        const value = check(row[index], `${name}[${agent}][${index}]`);
        if (check === real) this.#view.setFloat64(cell, value, true);
        else this.#view.setUint32(cell, value, true);
      }
    }
    return address;
  }

  /**
   * Stores bytes, and returns their address and length.
   * @param {Uint8Array | Uint32Array} values
   * @returns {[number, number]}
   */
  bytes({ buffer, byteOffset, byteLength }) {
    const address = this.reserve(byteLength);
    new Uint8Array(this.#memory.buffer, address).set(new Uint8Array(buffer, byteOffset, byteLength));
    return [address, byteLength];
  }

  /**
   * A copy that outlives the frame.
   * @param {number} address
   * @param {number} count
   */
  copyOut(address, count) {
    return new Uint32Array(this.#memory.buffer, address, count).slice();
  }

  /**
   * @param {number} address
   * @param {number} count
   */
  readWords(address, count) {
    /** @type {number[]} */
    const fields = new Array(count);
    for (let index = 0; index < count; index++) fields[index] = this.#view.getUint32(address + 4 * index, true);
    return fields;
  }

  /**
   * The ids of a `twosided_buffer`, given by its address or as it was read.
   * @param {number | C.Buffer} buffer
   */
  readBuffer(buffer) {
    const { ids, len } = typeof buffer === "number" ? this.load(C.buffer, buffer) : buffer;
    return this.readWords(ids, len);
  }

  /**
   * Moves bytes within the memory. The two stretches may overlap.
   * @param {number} to
   * @param {number} from
   * @param {number} bytes
   */
  move(to, from, bytes) {
    new Uint8Array(this.#memory.buffer).copyWithin(to, from, from + bytes);
  }

  /** @param {number} address Of a string that ends in NUL. */
  readText(address) {
    const bytes = new Uint8Array(this.#memory.buffer, address);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }
}
