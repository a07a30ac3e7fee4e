import { readFile } from "node:fs/promises";
import { Market, PROPOSERS, RECEIVERS } from "./twosided.mjs";

const module = await WebAssembly.compile(await readFile(new URL("twosided.wasm", import.meta.url)));
const market = new Market(module, 3, 3);
market.setLists(PROPOSERS, [[1, 0, 2], [0, 1, 2], [0, 1, 2]]);
market.setLists(RECEIVERS, [[0, 1, 2], [1, 0, 2], [0, 1]]);
console.log("partners:", market.match());

const { gain, receiverList } = market.selfManipulation(0);
console.log("receiver 0 gains", gain, "by reporting", receiverList);
