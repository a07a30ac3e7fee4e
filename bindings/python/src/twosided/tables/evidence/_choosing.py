"""Choosing each sheet's reading, by the names in the others."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from .. import _labels
from .._messages import TableError
from .._options import SEATS
from ..cells import WordSet
from ..cells._words import count_distinct
from ..extraction import Reading, extract
from ..layouts import APPLICATIONS, GRID, LISTS, Context, Layout, Sheet
from ..layouts._candidates import words_of
from ..layouts._headers import are_numbered
from . import _vetoes
from ._scores import Scored

_SEED_COLUMNS = 4
_CELLS_PER_FLAW = 30


@dataclass(frozen=True)
class Choice:
    reading: Reading
    context: Context
    # Why another reading may be the right one, and a line on each reading that was tried.
    rivalry: list[str]
    accounts: list[str]


def _tried(sheet: Sheet, layout: Layout, context: Context) -> Scored:
    return Scored(extract(sheet, layout), context)


def _holds_names(grid: Scored) -> bool:
    known = grid.context.listed
    return known is None or bool(known[grid.table.words(grid.reading.cells)].any())


def _may_be_grid(sheet: Sheet) -> bool:
    options = sheet.options
    if sheet.table.named_lists or (sheet.table.spread and not options.numbers):
        return options.is_stated_grid
    # Unasked, a grid is recognised by its header and its names.
    bare = options.header == 0 or options.number_from is not None
    return bool(options.numbers) or not (options.layout or options.not_grid or bare)


def _contest(sheet: Sheet, context: Context) -> tuple[list[Scored], dict[Scored, str]]:
    """The readings that the options allow, the likeliest first; and others, each with its veto."""
    options, views = sheet.options, sheet.views(context)
    if options.choice:
        return [_tried(sheet, sheet.as_applications(context), context)], {}
    grids, vetoed = [], {}
    if _may_be_grid(sheet):
        # Where any names would do, a grid fits either way, and rows are the rule.
        ways = views[: 1 + (context.listed is not None)]
        grids = [_tried(sheet, sheet.as_grid(view, context), context) for view in ways]
        if options.is_stated_grid:
            return grids, {}
        vetoed = {grid: veto for grid in grids if (veto := _vetoes.against_grid(grid))}
        grids = [grid for grid in grids if grid not in vetoed]
        if options.numbers and any(grid.score > 0 or not _holds_names(grid) for grid in grids):
            return grids, vetoed
    ways = views[:1] if sheet.is_long(context) or sheet.has_listed_labels() else views
    lists = [_tried(sheet, sheet.as_lists(view, context), context) for view in ways]
    vetoed |= {
        each: veto for each in lists[1:] if (veto := _vetoes.against_columns(each, lists[0]))
    }
    return grids + [each for each in lists if each not in vetoed], vetoed


def _fits_as_well_turned(best: Scored, rival: Scored) -> bool:
    if rival.layout.kind != best.layout.kind or rival.flaws > best.flaws or not rival.fitting:
        return False
    corner, roles = best.label(best.layout.names), (best.options.role, best.options.other_role)
    says = [_labels.mentions(corner, _labels.AGENTS[role]) for role in roles]
    if best.layout.kind == GRID and not best.table.turned and says == [True, False]:
        return False
    pairs = (best.reading, rival.reading), (rival.reading, best.reading)
    if best.context.listed is not None and all(b.agent_set[a.owner].all() for a, b in pairs):
        return True
    if best.layout.kind == GRID or best.context.agents is not None or rival.layout.header is None:
        return False
    # Down the side, 1, 2, 3 may be the agents or the places of their choices.
    labels = list(map(best.label, sorted(set(best.reading.mentions.columns.tolist()))))
    headed = are_numbered(labels) or any(map(_labels.is_heading, labels))
    headed &= not _labels.mentions(labels[0], _labels.AGENTS[best.options.role])
    return not headed and _labels.count_up(best.table.lexicon.spell(best.reading.agents.words))


def _is_plainly_columns(best: Scored) -> bool:
    """Numbers that recur along the file's rows and never down a column are names, not ranks."""
    mentions = best.reading.mentions
    if (
        best.layout.kind != LISTS
        or not best.table.turned
        or best.flaws
        or len(best.layout.listed) < 3
    ):
        return False
    recurring = count_distinct(mentions.columns, mentions.words) < len(mentions.words)
    return recurring and best.reading.mentioned_set.size * 2 <= len(mentions.words)


def _rivalry(best: Scored, readings: list[Scored]) -> Iterator[str]:
    """Why the best reading may not be the right one."""
    turned = any(_fits_as_well_turned(best, rival) for rival in readings if rival is not best)
    grids = [each for each in readings if each.layout.kind == GRID]
    if _is_plainly_columns(best):
        grids = [grid for grid in grids if not grid.flaws]
    large = (grid for grid in grids if grid.fitting * 2 >= best.fitting)
    named = any(not g.table.lexicon.numeric(g.reading.mentions.words).all() for g in large)
    close = best in grids or any(grid.flaws <= best.flaws + turned for grid in grids)
    if (named or close) and not best.options.numbers:
        lists = any(r.layout.kind == LISTS and r.fitting and not r.flaws for r in readings)
        yield (
            f"it {'may be' if lists else 'is'} a grid of numbers. Give --numbers ranks if the "
            "least is best, or --numbers scores if the greatest is."
            + (" If it holds lists of names, give --layout rows or --layout columns." * lists)
        )
    if turned:
        yield (
            f"the names fit both a row and a column for each {best.options.role}. Give "
            "--layout rows or --layout columns; for two sheets, as in --layout rows,columns."
        )


def _ruled_out(trial: Scored, veto: str) -> str:
    return f"{trial.reading.describe()}: ruled out as {veto}"


def _best(sheet: Sheet, context: Context) -> Scored:
    readings, vetoed = _contest(sheet, context)
    best = max(readings, key=lambda each: (bool(each.fitting), each.score))
    if best.fitting:
        best.rivalry = list(_rivalry(best, readings))
    else:
        # No name fits, so the reading that lists the strangers best is the one asked for.
        best = readings[0]
        if sheet.options.numbers and best.layout.kind == LISTS and not sheet.table.named_lists:
            grid = _tried(sheet, sheet.as_grid(best.layout.view, context), context)
            best = grid if len(grid.reading.cells) or grid.slips else best
    best.rivals = [each.account for each in readings if each is not best]
    best.rivals += [partial(_ruled_out, *each) for each in vetoed.items()]
    return best


def _possible_proposers(sheet: Sheet, seated: WordSet | None, top: int) -> Iterator[WordSet]:
    """Who they may be, were the sheet read in another way."""
    table, context = sheet.table, Context(seated)
    if sheet.options.number_from is not None or table.named_lists:
        return
    for view in () if sheet.options.choice else reversed(sheet.views(context)):
        yield extract(sheet, sheet.as_grid(view, context)).agent_set
        if not (view.turned and sheet.is_long(Context())):
            yield extract(sheet, sheet.as_lists(view, context)).agent_set
    top = max(top, next((row for row, words in table.top_rows if len(words) > 1), 0))
    for column in table.filled_columns(0)[:_SEED_COLUMNS]:
        yield WordSet(table.words(table.column_cells(column, top)))


def _merit(pair: list[Scored]) -> tuple[bool, int]:
    return all(each.fitting for each in pair), sum(each.score for each in pair)


def _convinces(pair: list[Scored]) -> bool:
    return all(each.fitting > each.flaws * _CELLS_PER_FLAW for each in pair)


def _best_pair(first: Sheet, second: Sheet, seated: WordSet | None) -> list[Scored]:
    """Each sheet is read by the other's names, so a guess at the proposers starts the circle."""

    def from_guess(proposers: WordSet, listed: WordSet | None = seated) -> list[Scored]:
        theirs = _best(second, Context(proposers, listed, seated)).reading
        receivers = theirs.agent_set if seated is None else (theirs.agent_set & seated) | seated
        own = _best(first, Context(receivers, theirs.mentioned_set & proposers))
        wanted = own.reading.mentioned_set & receivers if seated is None else seated
        return [own, _best(second, Context(own.reading.agent_set, wanted, seated))]

    alone = _best(first, Context(seated))
    best, tried = from_guess(alone.reading.agent_set), [alone.reading.agent_set]
    top = 0 if alone.table.turned or alone.layout.header is None else alone.layout.top
    guesses = _possible_proposers(first, seated, top)
    while not _convinces(best):
        if (guess := next(guesses, None)) is None:
            break
        if guess.size and not any(map(guess.equals, tried)):
            tried.append(guess)
            if _merit(pair := from_guess(guess))[0]:
                best = max(best, pair, key=_merit)
    # The second sheet may have several columns that could name its agents.
    for guess in tried if seated is None and not _convinces(best) else ():
        if _merit(pair := from_guess(guess, alone.reading.mentioned_set))[0]:
            best = max(best, pair, key=_merit)
    # A grid fits with the sides swapped too, so it cannot tell which column is which.
    unsettled = best[1].layout.kind == GRID and seated is None and not second.options.layout
    if alone.layout.kind == APPLICATIONS and unsettled:
        best[0].rivalry += [sign.text for sign in alone.slips]
    return best


def _choose_pair(first: Sheet, second: Sheet, seated: WordSet | None) -> list[Scored]:
    best = _best_pair(first, second, seated)
    kinds = {each.layout.kind for each in best}
    if kinds == {LISTS} and first.options.numbers:
        # One --numbers may suit only one sheet, but it must suit one.
        shared = first.options.shared - {"numbers"}
        pairs = (first.told(shared=shared), second), (first, second.told(shared=shared))
        grids = max((_best_pair(*pair, seated) for pair in pairs), key=_merit)
        return grids if _merit(grids)[0] else best
    told = seated is not None or first.options.layout or second.options.layout
    if kinds == {GRID} and best[0].table.turned and not told:
        # Two grids fit as well with the sides swapped, and rows are the rule.
        swapped = _best_pair(first.told(layout="rows"), second, None)
        if (swapped[1].reading.agent_set & best[0].reading.agent_set).size:
            return swapped
    return best


def _choice(best: Scored, reading: Reading) -> Choice:
    accounts = [f"took {best.account()}", *(f"tried {account()}" for account in best.rivals)]
    return Choice(reading, best.context, best.rivalry, accounts)


def choose(sheets: list[Sheet]) -> list[Choice]:
    """The best reading of each sheet: the proposers', then any of the receivers and the seats."""
    lists = [sheet for sheet in sheets if sheet.options.role != SEATS]
    first, declared = lists[0], lists[0].table.others
    seats, seated = [], None if declared is None or len(lists) > 1 else WordSet(declared)
    for sheet in sheets[len(lists) :]:
        context = Context(agents=words_of([each.table for each in lists]))
        seats = [Choice(extract(sheet, sheet.as_seats(context)), context, [], [])]
        seated = seats[0].reading.agent_set
    for sheet in lists:
        table, options = sheet.table, sheet.options
        bare = options.header == 0 or table.named_lists
        if table.row[0] == table.row[-1] and not bare and _labels.is_heading(table.text(0)):
            raise TableError(f"{table.origin} has a header, and nothing below it")
    if len(lists) > 1:
        return [
            *(_choice(best, best.reading) for best in _choose_pair(first, lists[1], seated)),
            *seats,
        ]
    best = _best(sample := first.sampled(Context(seated)), Context(seated))
    return [_choice(best, best.reading if sample is first else extract(first, best.layout)), *seats]
