"""The one place that accepts a market, warns of it or refuses it."""

from collections.abc import Callable
from enum import Enum
from typing import NamedTuple

from .._messages import Note, TableError
from .._options import PROPOSER, SEATS
from ..extraction import Assembly
from ._choosing import Choice
from ._trial import Case, Sign, rule_name
from .signs import (
    entries,
    formulas,
    frequencies,
    left_out,
    names,
    numbers,
    order,
    shape,
    slips,
    spelling,
)


class Outcome(Enum):
    NOTE = "noted"
    WARN = "warned"
    REFUSE = "refused"


NOTE, WARN, REFUSE = Outcome.NOTE, Outcome.WARN, Outcome.REFUSE


def _any_sheet(case: Case) -> bool:
    return True


def _seats(case: Case) -> bool:
    return case.options.role == SEATS


def _lists(case: Case) -> bool:
    return not _seats(case)


def _proposers(case: Case) -> bool:
    return case.options.role == PROPOSER


def _only_sheet(case: Case) -> bool:
    """No other sheet confirms the receivers' names."""
    return _proposers(case) and case.context.listed is None


class Rule(NamedTuple):
    sign: Callable[[Case], Sign | None]
    applies: Callable[[Case], bool]
    outcome: Outcome
    # The `kind` of its note.
    kind: str = ""


# In the order in which they are tried. A rule may rely on the refusals above it.
RULES = (
    Rule(formulas.formulas_never_computed, _any_sheet, REFUSE),
    *(Rule(slip, _seats, REFUSE) for slip in slips.SLIPS),
    Rule(shape.rows_have_no_names, _lists, REFUSE),
    Rule(shape.rival_readings, _lists, REFUSE),
    *(Rule(slip, _lists, REFUSE) for slip in slips.SLIPS),
    Rule(shape.idle_options, _proposers, REFUSE),
    Rule(names.error_cells, _proposers, REFUSE),
    Rule(names.unknown_names, _proposers, REFUSE),
    Rule(names.repeated_agents, _any_sheet, REFUSE),
    Rule(names.repeated_labels, _lists, REFUSE),
    Rule(spelling.several_names_in_one, _only_sheet, REFUSE),
    Rule(names.receivers_spelt_alike, _only_sheet, REFUSE),
    Rule(shape.no_lists, _lists, REFUSE),
    Rule(numbers.grid_read_as_lists, _only_sheet, REFUSE),
    # How the sheets were read.
    Rule(shape.layout, _any_sheet, NOTE, "layout"),
    Rule(left_out.title, _any_sheet, NOTE, "title"),
    Rule(left_out.unused_columns, _any_sheet, NOTE, "unused"),
    Rule(left_out.extra_columns, _lists, NOTE, "unused"),
    Rule(left_out.earlier_answers, _lists, NOTE, "latest"),
    Rule(entries.blanks, _lists, NOTE, "blanks"),
    Rule(entries.scores_cut_off, _lists, NOTE, "cutoff"),
    Rule(entries.scores_of_zero, _lists, NOTE, "zeros"),
    Rule(entries.proposers_repeat_choices, _lists, NOTE, "repeats"),
    # The layout may be wrong.
    Rule(shape.guesses, _any_sheet, WARN, "header"),
    Rule(shape.header_may_be_an_agent, _proposers, WARN, "header"),
    Rule(shape.rows_may_have_no_names, _lists, WARN, "nameless"),
    Rule(shape.sides_may_be_swapped, _proposers, WARN, "sides"),
    Rule(shape.cells_read_as_ties, _lists, WARN, "tied-cells"),
    Rule(shape.seats_look_like_ids, _seats, WARN, "seats"),
    Rule(entries.mostly_void, _lists, WARN, "mostly-void"),
    # Something was left out.
    Rule(left_out.rows_left_over, _lists, WARN, "left-over"),
    Rule(left_out.row_of_totals, _any_sheet, WARN, "totals"),
    Rule(left_out.unused_columns_without_labels, _any_sheet, WARN, "unused"),
    Rule(left_out.unused_columns_of_names, _lists, WARN, "unused"),
    Rule(left_out.unused_seats, _lists, WARN, "seats"),
    Rule(left_out.unused_lower_quotas, _seats, WARN, "quotas"),
    Rule(entries.applications_without_a_place, _lists, WARN, "blanks"),
    # The proposers may not be who they seem.
    Rule(names.proposers_spelt_alike, _proposers, WARN, "alike"),
    Rule(names.answers_of_unsure_names, _lists, WARN, "namesakes"),
    Rule(names.namesakes, _lists, WARN, "namesakes"),
    Rule(names.names_on_both_sides, _proposers, WARN, "both-sides"),
    Rule(names.both_sides_in_one_sheet, _proposers, WARN, "both-sides"),
    Rule(entries.applications_made_again, _lists, WARN, "many-repeats"),
    Rule(names.proposers_hold_a_choice, _proposers, WARN, "joined"),
    Rule(names.labels_among_the_agents, _proposers, WARN, "labels"),
    Rule(frequencies.rows_that_are_no_lists, _only_sheet, WARN, "labels"),
    Rule(entries.lists_without_a_first_choice, _lists, WARN, "firsts"),
    # The receivers may not be who they seem.
    Rule(spelling.names_like_lists, _only_sheet, WARN, "joined"),
    Rule(frequencies.names_cut_in_two, _only_sheet, WARN, "cut"),
    Rule(spelling.fillers_as_receivers, _only_sheet, WARN, "fillers"),
    Rule(frequencies.choices_repeated_in_many_lists, _only_sheet, WARN, "many-repeats"),
    Rule(numbers.numbers_under_labels, _only_sheet, WARN, "numbers"),
    Rule(numbers.ranks_under_numbers, _lists, WARN, "numbers"),
    Rule(numbers.numbers_with_gaps, _lists, WARN, "numbers"),
    Rule(numbers.first_list_of_numbers, _only_sheet, WARN, "header"),
    Rule(numbers.numbers_among_the_choices, _only_sheet, WARN, "numbers"),
    Rule(numbers.lists_begin_with_their_length, _lists, WARN, "numbers"),
    Rule(frequencies.column_apart_from_the_rest, _only_sheet, WARN, "apart"),
    Rule(frequencies.receivers_listed_once, _only_sheet, WARN, "listed-once"),
    Rule(spelling.rare_names_near_common_ones, _only_sheet, WARN, "misspelt"),
    Rule(numbers.numbers_too_large_for_ranks, _only_sheet, WARN, "ranks"),
    Rule(numbers.ids_among_the_grid, _only_sheet, WARN, "numbers"),
    Rule(numbers.scores_on_another_scale, _only_sheet, WARN, "scores"),
    # The lists are odd.
    Rule(entries.ranks_below_one, _lists, WARN, "ranks"),
    Rule(entries.ranks_that_stand_for_none, _lists, WARN, "ranks"),
    Rule(order.columns_that_are_no_wishes, _lists, WARN, "order"),
    Rule(order.ranks_beside_the_choices, _lists, WARN, "order"),
    Rule(order.ranks_of_the_other_side, _lists, WARN, "sides"),
    Rule(order.nothing_tells_the_sides, _lists, WARN, "sides"),
    Rule(order.both_sheets_read_backwards, _lists, WARN, "sides"),
    Rule(order.best_once_in_each_column, _proposers, WARN, "sides"),
    Rule(order.places_read_as_scores, _lists, WARN, "order"),
    Rule(order.ranks_in_the_lists, _lists, WARN, "order"),
    Rule(order.lists_under_a_first_place, _lists, WARN, "tied-cells"),
    Rule(order.lists_in_one_common_order, _lists, WARN, "order"),
    Rule(entries.ranks_not_whole, _lists, WARN, "ranks"),
    Rule(entries.receivers_repeat_choices, _lists, WARN, "repeats"),
    Rule(entries.empty_lists, _lists, WARN, "empty-lists"),
)


class Verdict(NamedTuple):
    notes: list[Note]
    # Lines that tell which readings were tried, and what each rule found.
    evidence: list[str]


def _refusal(text: str, cases: list[Case], evidence: list[str]) -> TableError:
    """With the options that may help, whatever the rule that refused."""
    lines = [text]
    for option, hint in (
        ("--number-from", shape.hint_to_number_rows),
        ("--numbers", shape.hint_at_a_grid),
    ):
        lines += [] if option in text else list(filter(None, map(hint, cases)))[:1]
    error = TableError("\n".join(lines))
    error.evidence = evidence
    return error


def judge(choices: list[Choice]) -> tuple[Assembly, Verdict]:
    """The market of these readings, and what is to be said of it. Raises `TableError`."""
    lists = [choice.reading for choice in choices if choice.reading.options.role != SEATS]
    market = Assembly(lists, choices[-1].reading if len(choices) > len(lists) else None)
    cases = [Case(c.reading, c.context, market, c.rivalry) for c in choices]
    notes = {case: list(case.table.notes) for case in cases}
    results: dict[Case, dict[str, list[str]]] = {case: {} for case in cases}

    def evidence() -> list[str]:
        lines = []
        for choice, case in zip(choices, cases, strict=True):
            found = [f"{result} {', '.join(rules)}" for result, rules in results[case].items()]
            lines += [f"{case.table.origin}: {line}." for line in choice.accounts + found]
        return lines

    for rule in RULES:
        for case in filter(rule.applies, cases):
            if sign := rule.sign(case):
                text = sign.text if sign.placed else f"{case.table.origin}: {sign.text}"
                if rule.outcome is REFUSE:
                    results[case][f"{rule.outcome.value}:"] = [rule_name(rule.sign)]
                    raise _refusal(text, cases, evidence())
                notes[case].append(Note(rule.kind, text, sign.times, rule.outcome is WARN))
            result = f"{rule.outcome.value}:" if sign else "looked for and not found:"
            results[case].setdefault(result, []).append(rule_name(rule.sign))

    return market, Verdict([note for case in cases for note in notes[case]], evidence())
