// The header's structs and functions, as on wasm32. Generated from twosided.h by `make header`; do not edit.

export const NONE = 4294967295;

/**
 * A struct that reads as a T. Each field has its name, its offset, and its bytes or its own layout.
 * @template T
 * @typedef {object} Layout
 * @property {number} bytes
 * @property {[string, number, number | Layout<object>][]} fields
 * @property {T} [reads] Never set: it only carries the type.
 */

/** @typedef {{ side: number, agent: number, position: number, value: number }} Fault */
/** @type {Layout<Fault>} */
export const fault = { bytes: 16, fields: [["side", 0, 4], ["agent", 4, 4], ["position", 8, 4], ["value", 12, 4]] };

/** @typedef {{ ids: number, capacity: number, len: number }} Buffer */
/** @type {Layout<Buffer>} */
export const buffer = { bytes: 12, fields: [["ids", 0, 4], ["capacity", 4, 4], ["len", 8, 4]] };

/** @typedef {{ proposer: number, receiver: number }} Pair */
/** @type {Layout<Pair>} */
export const pair = { bytes: 8, fields: [["proposer", 0, 4], ["receiver", 4, 4]] };

/** @typedef {{ pairs: number, capacity: number, len: number }} PairBuffer */
/** @type {Layout<PairBuffer>} */
export const pairBuffer = { bytes: 12, fields: [["pairs", 0, 4], ["capacity", 4, 4], ["len", 8, 4]] };

/** @typedef {{ proposer: number, receiver: number, proposerList: number, proposerLen: number, receiverList: number, receiverLen: number }} Misreport */
/** @type {Layout<Misreport>} */
export const misreport = { bytes: 24, fields: [["proposer", 0, 4], ["receiver", 4, 4], ["proposerList", 8, 4], ["proposerLen", 12, 4], ["receiverList", 16, 4], ["receiverLen", 20, 4]] };

/** @typedef {{ matching: Buffer, proposerList: Buffer, receiverList: Buffer, pushedUp: Buffer, gain: number }} Strategy */
/** @type {Layout<Strategy>} */
export const strategy = { bytes: 56, fields: [["matching", 0, buffer], ["proposerList", 12, buffer], ["receiverList", 24, buffer], ["pushedUp", 36, buffer], ["gain", 48, 8]] };

/** @typedef {{ firstReceiver: number, receivers: number, firstProposer: number, proposers: number }} Agents */
/** @type {Layout<Agents>} */
export const agents = { bytes: 16, fields: [["firstReceiver", 0, 4], ["receivers", 4, 4], ["firstProposer", 8, 4], ["proposers", 12, 4]] };

/** @typedef {{ start: number, len: number }} Span */
/** @type {Layout<Span>} */
export const span = { bytes: 8, fields: [["start", 0, 4], ["len", 4, 4]] };

/** @typedef {{ gain: number, manipulation: number, agent: number, accomplice: number, decided: number, partners: Span, newPartners: Span, pushedUp: Span, proposerList: Span, receiverList: Span }} Finding */
/** @type {Layout<Finding>} */
export const finding = { bytes: 64, fields: [["gain", 0, 8], ["manipulation", 8, 4], ["agent", 12, 4], ["accomplice", 16, 4], ["decided", 20, 4], ["partners", 24, span], ["newPartners", 32, span], ["pushedUp", 40, span], ["proposerList", 48, span], ["receiverList", 56, span]] };

/** @typedef {{ findings: number, capacity: number, len: number, ids: number, idCapacity: number, idLen: number }} Findings */
/** @type {Layout<Findings>} */
export const findings = { bytes: 24, fields: [["findings", 0, 4], ["capacity", 4, 4], ["len", 8, 4], ["ids", 12, 4], ["idCapacity", 16, 4], ["idLen", 20, 4]] };

/** @typedef {{ partner: number, gain: number, accomplice: number }} Best */
/** @type {Layout<Best>} */
export const best = { bytes: 12, fields: [["partner", 0, 4], ["gain", 4, 4], ["accomplice", 8, 4]] };

/** @typedef {{ examined: number, partner: number, alone: Best, accomplice: Best, pair: Best }} ReceiverReport */
/** @type {Layout<ReceiverReport>} */
export const receiverReport = { bytes: 44, fields: [["examined", 0, 4], ["partner", 4, 4], ["alone", 8, best], ["accomplice", 20, best], ["pair", 32, best]] };

/** @typedef {{ gain: number, partner: number, pushUps: number }} ProposerReport */
/** @type {Layout<ProposerReport>} */
export const proposerReport = { bytes: 16, fields: [["gain", 0, 8], ["partner", 8, 4], ["pushUps", 12, 4]] };

/** @typedef {{ from: number, to: number, rejected: number }} Proposal */
/** @type {Layout<Proposal>} */
export const proposal = { bytes: 12, fields: [["from", 0, 4], ["to", 4, 4], ["rejected", 8, 4]] };

/** @typedef {{ proposals: number, capacity: number, len: number, dropped: number }} ProposalLog */
/** @type {Layout<ProposalLog>} */
export const proposalLog = { bytes: 24, fields: [["proposals", 0, 4], ["capacity", 4, 4], ["len", 8, 4], ["dropped", 16, 8]] };

/** @typedef {{ proposers: number, proposersLen: number, receivers: number, receiversLen: number }} Group */
/** @type {Layout<Group>} */
export const group = { bytes: 16, fields: [["proposers", 0, 4], ["proposersLen", 4, 4], ["receivers", 8, 4], ["receiversLen", 12, 4]] };

/** @typedef {{ matching: Buffer, proposerLists: Buffer, receiverLists: Buffer, gain: number }} GroupStrategy */
/** @type {Layout<GroupStrategy>} */
export const groupStrategy = { bytes: 48, fields: [["matching", 0, buffer], ["proposerLists", 12, buffer], ["receiverLists", 24, buffer], ["gain", 40, 8]] };

/** @typedef {{ kind: number, pair: Pair, receivers: Buffer }} Obstacle */
/** @type {Layout<Obstacle>} */
export const obstacle = { bytes: 24, fields: [["kind", 0, 4], ["pair", 4, pair], ["receivers", 12, buffer]] };

/** @typedef {{ proposers: number, proposersLen: number, receivers: number, receiversLen: number }} Ties */
/** @type {Layout<Ties>} */
export const ties = { bytes: 16, fields: [["proposers", 0, 4], ["proposersLen", 4, 4], ["receivers", 8, 4], ["receiversLen", 12, 4]] };

/** @typedef {{ proposer: number, receiver: number, reason: number, choice: number, priority: number, weakest: number }} Standing */
/** @type {Layout<Standing>} */
export const standing = { bytes: 24, fields: [["proposer", 0, 4], ["receiver", 4, 4], ["reason", 8, 4], ["choice", 12, 4], ["priority", 16, 4], ["weakest", 20, 4]] };

/** @typedef {{ standings: number, capacity: number, len: number }} StandingBuffer */
/** @type {Layout<StandingBuffer>} */
export const standingBuffer = { bytes: 12, fields: [["standings", 0, 4], ["capacity", 4, 4], ["len", 8, 4]] };

/** @typedef {{ line: number, column: number }} TextFault */
/** @type {Layout<TextFault>} */
export const textFault = { bytes: 8, fields: [["line", 0, 4], ["column", 4, 4]] };

/** @typedef {{ proposers: number, receivers: number, proposerEntries: number, receiverEntries: number }} TextShape */
/** @type {Layout<TextShape>} */
export const textShape = { bytes: 24, fields: [["proposers", 0, 4], ["receivers", 4, 4], ["proposerEntries", 8, 8], ["receiverEntries", 16, 8]] };

/** The names of each function's parameters. @type {Record<string, string[]>} */
export const PARAMETERS = {
  version: [],
  version_number: [],
  status_message: ["status"],
  fault_message: ["status", "fault", "text", "capacity"],
  force_portable: ["forced"],
  uses_vector_instructions: [],
  market_size: ["proposers", "receivers"],
  workspace_size: ["proposers", "receivers"],
  market_init: ["memory", "bytes", "proposers", "receivers", "market"],
  workspace_init: ["memory", "bytes", "proposers", "receivers", "workspace"],
  market_set_lists: ["market", "side", "lists", "stride", "fault"],
  market_set_rows: ["market", "side", "ids", "starts", "fault"],
  market_set_ranks: ["market", "side", "ranks", "stride", "fault"],
  market_set_scores: ["market", "side", "scores", "stride", "cutoff", "tie_order", "seed", "fault"],
  lottery_order: ["seed", "ranked_side", "count", "order"],
  market_set_list: ["market", "side", "agent", "list", "len", "fault"],
  market_set_seats: ["market", "seats", "len"],
  market_generate: ["market", "side", "model", "parameter", "max_len", "seed", "index"],
  market_generate_schools: ["market", "list_len", "seed", "index"],
  market_count: ["market", "side", "count"],
  market_entries: ["market", "side", "entries"],
  void_applications: ["market", "count"],
  market_get_rows: ["market", "side", "ids", "starts"],
  market_get_list: ["market", "side", "agent", "list"],
  market_get_rank: ["market", "side", "agent", "other", "rank"],
  market_get_seats: ["market", "seats"],
  sparse_market_size: ["proposers", "receivers", "proposer_entries", "receiver_entries"],
  sparse_market_init: ["memory", "bytes", "proposers", "receivers", "proposer_entries", "receiver_entries", "market"],
  prefers_sparse: ["proposers", "receivers", "proposer_entries", "receiver_entries"],
  market_grown_size: ["market", "proposer_entries", "receiver_entries", "bytes"],
  market_grow: ["memory", "bytes", "market", "proposer_entries", "receiver_entries", "grown"],
  match: ["market", "workspace", "proposing_side", "matching"],
  blocking_pairs: ["market", "workspace", "matching", "len", "pairs", "fault"],
  meet: ["market", "workspace", "first", "second", "len", "matching", "fault"],
  join: ["market", "workspace", "first", "second", "len", "matching", "fault"],
  what_if: ["market", "workspace", "misreport", "matching", "fault"],
  push_up: ["market", "workspace", "proposer", "receivers", "len", "list", "fault"],
  push_down: ["market", "workspace", "proposer", "receivers", "len", "list", "fault"],
  is_inconspicuous: ["market", "workspace", "side", "agent", "list", "len", "answer", "fault"],
  self_manipulation: ["market", "workspace", "receiver", "flags", "strategy"],
  attainable_partners: ["market", "workspace", "receiver", "partners"],
  accomplice_manipulation: ["market", "workspace", "proposer", "receiver", "flags", "strategy"],
  pair_manipulation: ["market", "workspace", "proposer", "receiver", "flags", "strategy"],
  one_for_all: ["market", "workspace", "proposer", "flags", "strategy"],
  no_regret_set: ["market", "workspace", "proposer", "receivers"],
  audit: ["market", "workspace", "agents", "flags", "findings"],
  audit_receivers: ["market", "workspace", "first", "count", "flags", "reports"],
  audit_proposers: ["market", "workspace", "first", "count", "flags", "reports"],
  held_workspace_size: ["proposers", "receivers"],
  hold_run: ["market", "memory", "bytes", "workspace"],
  audit_room: ["market", "capacity", "id_capacity"],
  prefers_holding: ["market", "questions", "answer"],
  quota_shortfalls: ["quotas", "receivers", "matching", "len"],
  trace: ["market", "workspace", "proposing_side", "misreport", "observer", "context", "fault"],
  trace_log: ["market", "workspace", "proposing_side", "misreport", "log", "fault"],
  proposal_occurs: ["market", "workspace", "misreport", "proposer", "receiver", "answer", "fault"],
  proposers_of: ["market", "workspace", "misreport", "receiver", "proposers", "fault"],
  new_proposals: ["market", "workspace", "misreport", "proposals", "fault"],
  push_up_chain: ["market", "workspace", "proposer", "receiver", "log"],
  varying_agents: ["market", "workspace", "side", "agents"],
  lattice_size: ["market", "workspace", "bytes"],
  lattice_init: ["memory", "bytes", "market", "workspace", "lattice"],
  lattice_stable_pairs: ["lattice", "pairs"],
  lattice_rotation_count: ["lattice", "count"],
  lattice_rotation: ["lattice", "rotation", "pairs", "predecessors"],
  lattice_next: ["lattice", "matching", "found"],
  lattice_rewind: ["lattice"],
  lattice_count: ["lattice", "limit", "count"],
  lattice_egalitarian: ["lattice", "matching", "sum"],
  lattice_minimum_regret: ["lattice", "matching", "regret"],
  bring_about: ["market", "workspace", "matching", "len", "group", "flags", "strategy", "obstacle", "fault"],
  best_for_group_size: ["market", "workspace", "bytes"],
  best_for_group: ["market", "workspace", "memory", "bytes", "group", "beneficiary", "flags", "budget", "strategy", "fault"],
  best_with_help: ["market", "workspace", "gains"],
  efficient_matching: ["market", "workspace", "consenting", "len", "flags", "matching", "moved_up", "waived", "fault"],
  group_what_if_size: ["market", "bytes"],
  group_what_if: ["market", "workspace", "memory", "bytes", "proposing_side", "proposer_lists", "proposer_len", "receiver_lists", "receiver_len", "matching", "fault"],
  check: ["market", "workspace", "assignment", "len", "ties", "flaws", "fault"],
  explain: ["market", "workspace", "assignment", "len", "ties", "side", "agent", "story", "fault"],
  cutoffs: ["market", "workspace", "assignment", "len", "ties", "filled", "last_admitted", "lost_tie", "fault"],
  choices: ["market", "workspace", "assignment", "len", "ties", "choices", "fault"],
  audit_receivers_proposing: ["market", "workspace", "agents", "flags", "findings"],
  text_size: ["text", "bytes", "proposers", "receivers", "fault"],
  text_measure: ["text", "bytes", "flags", "shape", "fault"],
  market_read_text: ["market", "text", "bytes", "flags", "seed", "fault"],
  text_lower_quotas: ["text", "bytes", "quotas", "fault"],
  text_ties: ["text", "bytes", "flags", "side", "starts", "starts_len", "tied", "tied_len", "fault"],
};
