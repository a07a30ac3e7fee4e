"""Generated from twosided.h by `make header`; do not edit."""

# ruff: noqa: E501
# fmt: off

import ctypes
from ctypes import POINTER
from typing import Any

NONE = 4294967295
MAX_AGENTS = 16777216
MAX_PAIRS = 4294967296
MAX_ENTRIES = 1073741824
PROPOSERS = 0
RECEIVERS = 1
UNIFORM = 0
MALLOWS = 1
COMMON_SCORE = 2
VERSION_MAJOR = 0
VERSION_MINOR = 1
VERSION_PATCH = 2
ALLOW_REGRET = 1
STABLE_ONLY = 2
FEWEST = 4
SHORTEN = 32
ONE_SEAT = 128
ALONE = 0
ACCOMPLICE = 1
PAIR = 2
SHORTENING = 3
ONE_FOR_ALL = 4
TRUNCATION = 5
ALL_CONSENT = 1024
GROUP_BUDGET = 4096
NO_OBSTACLE = 0
BLOCKING_PAIR = 1
CYCLE = 2
REASON_ASSIGNED = 0
REASON_NOT_CHOSEN = 1
REASON_NOT_ACCEPTABLE = 2
REASON_HAS_BETTER = 3
REASON_HAS_EQUAL = 4
REASON_NO_SEATS = 5
REASON_FULL = 6
REASON_LOST_TIE = 7
REASON_FREE_SEAT = 8
REASON_OUTRANKS = 9
REASON_OVER_SEATS = 10
WITH_SEATS = 8
WITH_LOTTERY = 16
WITH_QUOTAS = 64
NULL_POINTER = 1
MEMORY_TOO_SMALL = 2
MISALIGNED = 3
TOO_LARGE = 4
BAD_HANDLE = 5
WORKSPACE_TOO_SMALL = 6
BUFFER_TOO_SMALL = 7
UNKNOWN_SIDE = 8
UNKNOWN_FLAG = 9
ID_OUT_OF_RANGE = 10
DUPLICATE_ID = 11
TIED_RANKS = 12
RANK_GAP = 13
WRONG_LENGTH = 14
BAD_STRIDE = 15
NOT_LOADED = 16
UNSUPPORTED = 17
NOT_A_REORDERING = 18
NOT_LISTED = 19
TOO_MANY_PARTNERS = 20
NOT_STABLE = 21
CAUSES_REGRET = 22
NAN_SCORE = 23
BAD_MODEL = 24
UNDECIDED = 25
TOO_MANY_ENTRIES = 26
BAD_STARTS = 27
OVERLAP = 28
TEXT_SYNTAX = 40
TEXT_COUNTS = 41
TEXT_CUT_OFF = 42
TEXT_EXTRA_ROW = 43
TEXT_REPEATED_ROW = 44
TEXT_TIE = 45
TEXT_PARENTHESIS = 46
TEXT_ZERO_ID = 47
TEXT_ID_OUT_OF_RANGE = 48
TEXT_UNEXPECTED_SEATS = 49
TEXT_MISSING_SEATS = 50
TEXT_NUMBER_TOO_LARGE = 51
TEXT_UNEXPECTED_QUOTAS = 52
TEXT_MISSING_QUOTAS = 53
TEXT_QUOTA_ORDER = 54
TEXT_COUPLES = 55
TEXT_SUPERVISORS = 56
TEXT_SCORE_MATRIX = 57
OK = 0


class Fault(ctypes.Structure):
    _fields_ = (
        ("side", ctypes.c_uint32),
        ("agent", ctypes.c_uint32),
        ("position", ctypes.c_uint32),
        ("value", ctypes.c_uint32),
    )


class Buffer(ctypes.Structure):
    _fields_ = (
        ("ids", POINTER(ctypes.c_uint32)),
        ("capacity", ctypes.c_size_t),
        ("len", ctypes.c_size_t),
    )


class Pair(ctypes.Structure):
    _fields_ = (
        ("proposer", ctypes.c_uint32),
        ("receiver", ctypes.c_uint32),
    )


class PairBuffer(ctypes.Structure):
    _fields_ = (
        ("pairs", POINTER(Pair)),
        ("capacity", ctypes.c_size_t),
        ("len", ctypes.c_size_t),
    )


class Misreport(ctypes.Structure):
    _fields_ = (
        ("proposer", ctypes.c_uint32),
        ("receiver", ctypes.c_uint32),
        ("proposer_list", POINTER(ctypes.c_uint32)),
        ("proposer_len", ctypes.c_size_t),
        ("receiver_list", POINTER(ctypes.c_uint32)),
        ("receiver_len", ctypes.c_size_t),
    )


class Strategy(ctypes.Structure):
    _fields_ = (
        ("matching", Buffer),
        ("proposer_list", Buffer),
        ("receiver_list", Buffer),
        ("pushed_up", Buffer),
        ("gain", ctypes.c_uint64),
    )


class Agents(ctypes.Structure):
    _fields_ = (
        ("first_receiver", ctypes.c_uint32),
        ("receivers", ctypes.c_uint32),
        ("first_proposer", ctypes.c_uint32),
        ("proposers", ctypes.c_uint32),
    )


class Span(ctypes.Structure):
    _fields_ = (
        ("start", ctypes.c_uint32),
        ("len", ctypes.c_uint32),
    )


class Finding(ctypes.Structure):
    _fields_ = (
        ("gain", ctypes.c_uint64),
        ("manipulation", ctypes.c_uint32),
        ("agent", ctypes.c_uint32),
        ("accomplice", ctypes.c_uint32),
        ("decided", ctypes.c_uint32),
        ("partners", Span),
        ("new_partners", Span),
        ("pushed_up", Span),
        ("proposer_list", Span),
        ("receiver_list", Span),
    )


class Findings(ctypes.Structure):
    _fields_ = (
        ("findings", POINTER(Finding)),
        ("capacity", ctypes.c_size_t),
        ("len", ctypes.c_size_t),
        ("ids", POINTER(ctypes.c_uint32)),
        ("id_capacity", ctypes.c_size_t),
        ("id_len", ctypes.c_size_t),
    )


class Best(ctypes.Structure):
    _fields_ = (
        ("partner", ctypes.c_uint32),
        ("gain", ctypes.c_uint32),
        ("accomplice", ctypes.c_uint32),
    )


class ReceiverReport(ctypes.Structure):
    _fields_ = (
        ("examined", ctypes.c_uint32),
        ("partner", ctypes.c_uint32),
        ("alone", Best),
        ("accomplice", Best),
        ("pair", Best),
    )


class ProposerReport(ctypes.Structure):
    _fields_ = (
        ("gain", ctypes.c_uint64),
        ("partner", ctypes.c_uint32),
        ("push_ups", ctypes.c_uint32),
    )


class Proposal(ctypes.Structure):
    _fields_ = (
        ("from_", ctypes.c_uint32),
        ("to", ctypes.c_uint32),
        ("rejected", ctypes.c_uint32),
    )


class ProposalLog(ctypes.Structure):
    _fields_ = (
        ("proposals", POINTER(Proposal)),
        ("capacity", ctypes.c_size_t),
        ("len", ctypes.c_size_t),
        ("dropped", ctypes.c_uint64),
    )


class Group(ctypes.Structure):
    _fields_ = (
        ("proposers", POINTER(ctypes.c_uint32)),
        ("proposers_len", ctypes.c_size_t),
        ("receivers", POINTER(ctypes.c_uint32)),
        ("receivers_len", ctypes.c_size_t),
    )


class GroupStrategy(ctypes.Structure):
    _fields_ = (
        ("matching", Buffer),
        ("proposer_lists", Buffer),
        ("receiver_lists", Buffer),
        ("gain", ctypes.c_uint64),
    )


class Obstacle(ctypes.Structure):
    _fields_ = (
        ("kind", ctypes.c_uint32),
        ("pair", Pair),
        ("receivers", Buffer),
    )


class Ties(ctypes.Structure):
    _fields_ = (
        ("proposers", POINTER(ctypes.c_uint8)),
        ("proposers_len", ctypes.c_size_t),
        ("receivers", POINTER(ctypes.c_uint8)),
        ("receivers_len", ctypes.c_size_t),
    )


class Standing(ctypes.Structure):
    _fields_ = (
        ("proposer", ctypes.c_uint32),
        ("receiver", ctypes.c_uint32),
        ("reason", ctypes.c_uint32),
        ("choice", ctypes.c_uint32),
        ("priority", ctypes.c_uint32),
        ("weakest", ctypes.c_uint32),
    )


class StandingBuffer(ctypes.Structure):
    _fields_ = (
        ("standings", POINTER(Standing)),
        ("capacity", ctypes.c_size_t),
        ("len", ctypes.c_size_t),
    )


class TextFault(ctypes.Structure):
    _fields_ = (
        ("line", ctypes.c_uint32),
        ("column", ctypes.c_uint32),
    )


class TextShape(ctypes.Structure):
    _fields_ = (
        ("proposers", ctypes.c_uint32),
        ("receivers", ctypes.c_uint32),
        ("proposer_entries", ctypes.c_uint64),
        ("receiver_entries", ctypes.c_uint64),
    )


Observer = ctypes.CFUNCTYPE(None, ctypes.py_object, POINTER(Proposal))

# The type of each function's result, and then those of its parameters.
SIGNATURES: dict[str, list[Any]] = {
    "twosided_version": [ctypes.c_char_p],
    "twosided_version_number": [ctypes.c_uint32],
    "twosided_status_message": [ctypes.c_char_p, ctypes.c_int32],
    "twosided_fault_message": [ctypes.c_size_t, ctypes.c_int32, POINTER(Fault), ctypes.c_char_p, ctypes.c_size_t],
    "twosided_force_portable": [None, ctypes.c_uint32],
    "twosided_uses_vector_instructions": [ctypes.c_uint32],
    "twosided_market_size": [ctypes.c_size_t, ctypes.c_uint32, ctypes.c_uint32],
    "twosided_workspace_size": [ctypes.c_size_t, ctypes.c_uint32, ctypes.c_uint32],
    "twosided_market_init": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_uint32, ctypes.c_uint32, POINTER(ctypes.c_void_p)],
    "twosided_workspace_init": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_uint32, ctypes.c_uint32, POINTER(ctypes.c_void_p)],
    "twosided_market_set_lists": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Fault)],
    "twosided_market_set_rows": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, POINTER(ctypes.c_uint32), POINTER(ctypes.c_size_t), POINTER(Fault)],
    "twosided_market_set_ranks": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Fault)],
    "twosided_market_set_scores": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, POINTER(ctypes.c_double), ctypes.c_size_t, ctypes.c_double, POINTER(ctypes.c_uint32), ctypes.c_uint64, POINTER(Fault)],
    "twosided_lottery_order": [ctypes.c_int32, ctypes.c_uint64, ctypes.c_uint32, ctypes.c_uint32, POINTER(ctypes.c_uint32)],
    "twosided_market_set_list": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Fault)],
    "twosided_market_set_seats": [ctypes.c_int32, ctypes.c_void_p, POINTER(ctypes.c_uint32), ctypes.c_size_t],
    "twosided_market_generate": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_double, ctypes.c_uint32, ctypes.c_uint64, ctypes.c_uint64],
    "twosided_market_generate_schools": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint64, ctypes.c_uint64],
    "twosided_market_count": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, POINTER(ctypes.c_uint32)],
    "twosided_market_entries": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, POINTER(ctypes.c_uint64)],
    "twosided_void_applications": [ctypes.c_int32, ctypes.c_void_p, POINTER(ctypes.c_uint64)],
    "twosided_market_get_rows": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, POINTER(Buffer), POINTER(ctypes.c_size_t)],
    "twosided_market_get_list": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, POINTER(Buffer)],
    "twosided_market_get_rank": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, POINTER(ctypes.c_uint32)],
    "twosided_market_get_seats": [ctypes.c_int32, ctypes.c_void_p, POINTER(Buffer)],
    "twosided_sparse_market_size": [ctypes.c_size_t, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint64, ctypes.c_uint64],
    "twosided_sparse_market_init": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint64, ctypes.c_uint64, POINTER(ctypes.c_void_p)],
    "twosided_prefers_sparse": [ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint64, ctypes.c_uint64],
    "twosided_market_grown_size": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint64, ctypes.c_uint64, POINTER(ctypes.c_size_t)],
    "twosided_market_grow": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p, ctypes.c_uint64, ctypes.c_uint64, POINTER(ctypes.c_void_p)],
    "twosided_match": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, POINTER(Buffer)],
    "twosided_blocking_pairs": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(PairBuffer), POINTER(Fault)],
    "twosided_meet": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_uint32), POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Buffer), POINTER(Fault)],
    "twosided_join": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_uint32), POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Buffer), POINTER(Fault)],
    "twosided_what_if": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(Misreport), POINTER(Buffer), POINTER(Fault)],
    "twosided_push_up": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Buffer), POINTER(Fault)],
    "twosided_push_down": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Buffer), POINTER(Fault)],
    "twosided_is_inconspicuous": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(ctypes.c_uint32), POINTER(Fault)],
    "twosided_self_manipulation": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, POINTER(Strategy)],
    "twosided_attainable_partners": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, POINTER(Buffer)],
    "twosided_accomplice_manipulation": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, POINTER(Strategy)],
    "twosided_pair_manipulation": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, POINTER(Strategy)],
    "twosided_one_for_all": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, POINTER(Strategy)],
    "twosided_no_regret_set": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, POINTER(Buffer)],
    "twosided_audit": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(Agents), ctypes.c_uint32, POINTER(Findings)],
    "twosided_audit_receivers": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, POINTER(ReceiverReport)],
    "twosided_audit_proposers": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, POINTER(ProposerReport)],
    "twosided_held_workspace_size": [ctypes.c_size_t, ctypes.c_uint32, ctypes.c_uint32],
    "twosided_hold_run": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, POINTER(ctypes.c_void_p)],
    "twosided_audit_room": [ctypes.c_int32, ctypes.c_void_p, POINTER(ctypes.c_size_t), POINTER(ctypes.c_size_t)],
    "twosided_prefers_holding": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint64, POINTER(ctypes.c_uint32)],
    "twosided_quota_shortfalls": [ctypes.c_int32, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(ctypes.c_uint32), ctypes.c_size_t],
    "twosided_trace": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, POINTER(Misreport), Observer, ctypes.py_object, POINTER(Fault)],
    "twosided_trace_log": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, POINTER(Misreport), POINTER(ProposalLog), POINTER(Fault)],
    "twosided_proposal_occurs": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(Misreport), ctypes.c_uint32, ctypes.c_uint32, POINTER(ctypes.c_uint32), POINTER(Fault)],
    "twosided_proposers_of": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(Misreport), ctypes.c_uint32, POINTER(Buffer), POINTER(Fault)],
    "twosided_new_proposals": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(Misreport), POINTER(PairBuffer), POINTER(Fault)],
    "twosided_push_up_chain": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, POINTER(ProposalLog)],
    "twosided_varying_agents": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, POINTER(Buffer)],
    "twosided_lattice_size": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_size_t)],
    "twosided_lattice_init": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_void_p)],
    "twosided_lattice_stable_pairs": [ctypes.c_int32, ctypes.c_void_p, POINTER(PairBuffer)],
    "twosided_lattice_rotation_count": [ctypes.c_int32, ctypes.c_void_p, POINTER(ctypes.c_uint32)],
    "twosided_lattice_rotation": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint32, POINTER(PairBuffer), POINTER(Buffer)],
    "twosided_lattice_next": [ctypes.c_int32, ctypes.c_void_p, POINTER(Buffer), POINTER(ctypes.c_uint32)],
    "twosided_lattice_rewind": [ctypes.c_int32, ctypes.c_void_p],
    "twosided_lattice_count": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint64, POINTER(ctypes.c_uint64)],
    "twosided_lattice_egalitarian": [ctypes.c_int32, ctypes.c_void_p, POINTER(Buffer), POINTER(ctypes.c_uint64)],
    "twosided_lattice_minimum_regret": [ctypes.c_int32, ctypes.c_void_p, POINTER(Buffer), POINTER(ctypes.c_uint32)],
    "twosided_bring_about": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Group), ctypes.c_uint32, POINTER(GroupStrategy), POINTER(Obstacle), POINTER(Fault)],
    "twosided_best_for_group_size": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_size_t)],
    "twosided_best_for_group": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, POINTER(Group), ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint64, POINTER(GroupStrategy), POINTER(Fault)],
    "twosided_best_with_help": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(PairBuffer)],
    "twosided_efficient_matching": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_uint32), ctypes.c_size_t, ctypes.c_uint32, POINTER(Buffer), POINTER(Buffer), POINTER(Buffer), POINTER(Fault)],
    "twosided_group_what_if_size": [ctypes.c_int32, ctypes.c_void_p, POINTER(ctypes.c_size_t)],
    "twosided_group_what_if": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_uint32, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Buffer), POINTER(Fault)],
    "twosided_check": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Ties), POINTER(StandingBuffer), POINTER(Fault)],
    "twosided_explain": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Ties), ctypes.c_uint32, ctypes.c_uint32, POINTER(StandingBuffer), POINTER(Fault)],
    "twosided_cutoffs": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Ties), POINTER(Buffer), POINTER(Buffer), POINTER(Buffer), POINTER(Fault)],
    "twosided_choices": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(ctypes.c_uint32), ctypes.c_size_t, POINTER(Ties), POINTER(Buffer), POINTER(Fault)],
    "twosided_audit_receivers_proposing": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, POINTER(Agents), ctypes.c_uint32, POINTER(Findings)],
    "twosided_text_size": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_size_t, POINTER(ctypes.c_uint32), POINTER(ctypes.c_uint32), POINTER(TextFault)],
    "twosided_text_measure": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_uint32, POINTER(TextShape), POINTER(TextFault)],
    "twosided_market_read_text": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_uint32, ctypes.c_uint64, POINTER(TextFault)],
    "twosided_text_lower_quotas": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_size_t, POINTER(Buffer), POINTER(TextFault)],
    "twosided_text_ties": [ctypes.c_int32, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_uint32, ctypes.c_uint32, POINTER(ctypes.c_size_t), ctypes.c_size_t, POINTER(ctypes.c_uint8), ctypes.c_size_t, POINTER(TextFault)],
}
