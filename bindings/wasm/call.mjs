// Calls the C functions of a WebAssembly instance, and turns their statuses into exceptions.

import * as C from "./declarations.mjs";
import { NONE, PARAMETERS } from "./declarations.mjs";
import { Frame, refuseFields, word, wordOrNone } from "./frame.mjs";

/**
 * @typedef {{ proposer?: number | null, proposerList?: ArrayLike<number>, receiver?: number | null, receiverList?: ArrayLike<number> }} Misreport
 * @typedef {Record<string, (...values: (number | bigint)[]) => number>} Functions
 */

const MESSAGE_BYTES = 192;

/** The library refused a call. */
export class TwosidedError extends Error {
  /**
   * @param {number} status Its number in twosided.h.
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.name = "TwosidedError";
    this.status = status;
  }
}

/** The arguments and results of one call into an instance. */
export class Call extends Frame {
  #functions;

  /**
   * @param {WebAssembly.Instance} instance
   * @param {number} start The first address that is free; by default, past the module's own memory.
   */
  constructor({ exports }, start = /** @type {WebAssembly.Memory} */ (exports.memory).buffer.byteLength) {
    super(/** @type {WebAssembly.Memory} */ (exports.memory), start);
    this.#functions = /** @type {Functions} */ (exports);
    this.fault = this.store(C.fault, { side: NONE, agent: NONE, position: NONE, value: NONE });
  }

  /**
   * @param {string} name
   * @param {(number | bigint)[]} values
   */
  value(name, ...values) {
    // WebAssembly would silently drop an argument too many, and pass 0 for one too few.
    if (values.length !== PARAMETERS[name].length) throw new TypeError(`${name} takes ${PARAMETERS[name].join(", ")}`);
    return this.#functions[`twosided_${name}`](...values) >>> 0;
  }

  /** @param {number} status */
  error(status) {
    const text = this.reserve(MESSAGE_BYTES);
    this.value("fault_message", status, this.fault, text, MESSAGE_BYTES);
    return new TwosidedError(status, this.readText(text));
  }

  /**
   * Calls a function that returns a status. One that locates bad input also gets the fault.
   * @param {string} name
   * @param {(number | bigint)[]} values
   */
  run(name, ...values) {
    const status = this.value(name, ...values, ...(PARAMETERS[name].at(-1) === "fault" ? [this.fault] : []));
    if (status) throw this.error(status);
  }

  /**
   * As `run`, for a function that reads a file.
   * @param {string} name
   * @param {(number | bigint)[]} values
   */
  read(name, ...values) {
    const place = this.store(C.textFault);
    const status = this.value(name, ...values, place);
    if (!status) return;
    const { line, column } = this.load(C.textFault, place);
    const { message } = this.error(status);
    throw new TwosidedError(status, line ? `line ${line}, column ${column}: ${message}` : message);
  }

  /**
   * As `run`, returning the number that the function writes to its last argument.
   * @param {string} name
   * @param {(number | bigint)[]} values
   */
  number(name, ...values) {
    const answer = this.slot();
    this.run(name, ...values, answer);
    return this.readSlot(answer);
  }

  /**
   * As `run`, for a function whose last argument is a buffer of structs or a log: once to count
   * the entries, and once to fetch them.
   * @template {object} T
   * @param {string} name
   * @param {number[]} values
   * @param {C.Layout<{ capacity: number, len: number, dropped?: number }>} buffer Its first field points to the entries.
   * @param {C.Layout<T>} entry
   */
  entries(name, values, buffer, entry) {
    const counter = this.store(buffer);
    this.run(name, ...values, counter);
    const { len, dropped = 0 } = this.load(buffer, counter);
    const capacity = len + dropped;
    const [[pointer]] = buffer.fields;
    const entries = this.reserve(entry.bytes * capacity);
    this.run(name, ...values, this.store(buffer, { [pointer]: entries, capacity }));
    return this.loadAll(entry, entries, capacity);
  }

  /** As `entries`, for pairs. @param {string} name @param {number[]} values */
  pairs(name, values) {
    return this.entries(name, values, C.pairBuffer, C.pair);
  }

  /** @param {Misreport} misreport */
  misreport({ proposer, proposerList, receiver, receiverList, ...unknown }) {
    refuseFields(unknown, "misreport");
    const agents = {
      proposer: proposerList ? word(proposer, "proposer") : wordOrNone(proposer, "proposer"),
      receiver: receiverList ? word(receiver, "receiver") : wordOrNone(receiver, "receiver"),
    };
    const [his, proposerLen] = this.array(proposerList ?? [], "proposerList");
    const [hers, receiverLen] = this.array(receiverList ?? [], "receiverList");
    return this.store(C.misreport, { ...agents, proposerList: his, proposerLen, receiverList: hers, receiverLen });
  }
}
