"""Running a match under every combination of rules, against definitions and exhaustive search."""

import json
import random
from collections import Counter
from dataclasses import dataclass, replace
from itertools import permutations, product

import pytest
from sheets import as_csv

from twosided import Market, Reason, lottery_order
from twosided.running import (
    applications,
    as_text,
    chances,
    check,
    cutoffs,
    explain,
    match,
    read_scheme,
)

PUPILS, SCHOOLS = ["ann", "bob", "cy", "dee", "eli"], ["Art", "Law", "Med"]
RULES = list(product([None, "last", "last,", ",last"], [False, True], ["proposers", "receivers"]))
UNLISTED = 99
FEW_OR_MANY = pytest.mark.parametrize("count", [16, pytest.param(96, marks=pytest.mark.slow)])


@dataclass(frozen=True)
class Case:
    """A small market. `values[agent][other]` is lower for the better, and equal for a tie."""

    values: dict
    seats: dict
    fixed: dict
    unlisted: str | None
    proposing: str

    def value(self, agent, other):
        """After `--unlisted`. Nobody, and whoever is not acceptable, is UNLISTED."""
        completed = self.unlisted in ("last", "last," if agent in PUPILS else ",last")
        return self.values[agent].get(other, UNLISTED - bool(completed and other))

    def broken(self, seed):
        """With strict lists, by the lottery's documented orders."""
        orders = [
            [names[at] for at in lottery_order(seed, side, len(names))]
            for names, side in ((SCHOOLS, "receivers"), (PUPILS, "proposers"))
        ]
        values = {}
        for agent in self.values:
            listed = [o for o in orders[agent in SCHOOLS] if self.value(agent, o) < UNLISTED]
            listed.sort(key=lambda other, agent=agent: self.value(agent, other))
            values[agent] = {other: at for at, other in enumerate(listed)}
        return replace(self, values=values, unlisted=None)

    def acceptable(self, pupil, school):
        return max(self.value(pupil, school), self.value(school, pupil)) < UNLISTED

    def admitted(self, matching, school):
        """Those whose seats are not fixed."""
        return [p for p in PUPILS if matching[p] == school != self.fixed.get(p)]

    def valid(self, matching):
        filled = Counter(matching.values())
        return all(filled[school] <= self.seats[school] for school in SCHOOLS) and all(
            school == self.fixed[p] if p in self.fixed else not school or self.acceptable(p, school)
            for p, school in matching.items()
        )

    def blocking(self, matching):
        for pupil, school in product(PUPILS, SCHOOLS):
            wants = self.value(pupil, school) < self.value(pupil, matching[pupil])
            if pupil in self.fixed or not (wants and self.acceptable(pupil, school)):
                continue
            seats = self.seats[school] - list(self.fixed.values()).count(school)
            held = self.admitted(matching, school)
            ranks = [UNLISTED if p in self.fixed else self.value(school, p) for p in held]
            if len(held) < seats or (seats and self.value(school, pupil) < max(ranks)):
                yield pupil, school

    def outcome(self):
        """Of all the stable matchings, the pupils' best or their worst."""
        options = [
            [self.fixed[p]]
            if p in self.fixed
            else [None, *(s for s in SCHOOLS if self.acceptable(p, s))]
            for p in PUPILS
        ]
        every = (dict(zip(PUPILS, schools, strict=True)) for schools in product(*options))
        stable = [m for m in every if not any(self.blocking(m)) and self.valid(m)]
        best = min if self.proposing == "proposers" else max
        return best(stable, key=lambda m: sum(self.value(*pair) for pair in m.items()))

    def write(self, folder):
        """Writes the sheets, and gives the arguments of `read_scheme`."""
        for file, agents, others in (("p.csv", PUPILS, SCHOOLS), ("s.csv", SCHOOLS, PUPILS)):
            rows = [[a, *(self.values[a].get(other, "") for other in others)] for a in agents]
            folder.write(file, as_csv([["name", *others], *rows]))
        rows = [[school, seats, 1] for school, seats in self.seats.items()]
        folder.write("seats.csv", as_csv([["name", "seats", "least"], *rows]))
        folder.write("fixed.csv", as_csv([["proposer", "receiver"], *self.fixed.items()]))
        return {
            "seats": "seats.csv",
            "minimum_column": "least",
            "numbers": "ranks",
            "layout": "rows",
            "unlisted": self.unlisted,
            "fixed": "fixed.csv" if self.fixed else None,
            "proposing": self.proposing,
            "sides": "pupil,school",
        }

    def scheme(self, folder, **options):
        return read_scheme("p.csv", "s.csv", **self.write(folder), **options)


def cases(count, *, opposed=False):
    """With `opposed`, schools favour those who want them least, so that misreports pay."""
    rng = random.Random(7)
    for at in range(count):
        unlisted, fixes, proposing = RULES[at % len(RULES)]
        values = {
            agent: {
                other: rng.randint(1, 3)
                for other in rng.sample(others, rng.randint(2, len(others)))
            }
            for agents, others in ((PUPILS, SCHOOLS), (SCHOOLS, PUPILS))
            for agent in agents
        }
        seats = {school: rng.choice([0, 1, 1, 2, 2]) for school in SCHOOLS}
        if opposed:
            for pupil in PUPILS:
                values[pupil] = dict(
                    zip(rng.sample(SCHOOLS, 3), (1, 2, 3)[: rng.randint(2, 3)], strict=False)
                )
            for school in SCHOOLS:
                values[school] = {p: 5 - values[p].get(school, 4) for p in PUPILS}
            seats = dict(zip(SCHOOLS, (1, 1, 1) if fixes else (1, 2, 2), strict=True))
        fixed = {p: rng.choice(SCHOOLS) for p in rng.sample(PUPILS, rng.randint(1, 2) * fixes)}
        for school in fixed.values():
            seats[school] += rng.random() < 0.7 or seats[school] < len(fixed)
        if all(count <= seats[school] for school, count in Counter(fixed.values()).items()):
            yield Case(values, seats, fixed, unlisted, proposing), rng


@FEW_OR_MANY
def test_the_outcome_its_cutoffs_and_its_stories(folder, count):
    reasons = Counter()
    for seed, (case, _) in enumerate(cases(count)):
        scheme, strict = case.scheme(folder, lottery=seed), case.broken(seed)
        outcome = strict.outcome()
        assert match(scheme) == outcome
        filled = [list(outcome.values()).count(school) for school in SCHOOLS]
        assert any(note.kind == "quotas" for note in scheme.notes) == (0 in filled)

        table = cutoffs(scheme)
        assert (table["seats"], table["filled"]) == (list(case.seats.values()), filled)
        last = dict(zip(SCHOOLS, table["last_admitted"], strict=True))
        for school, count in zip(SCHOOLS, filled, strict=True):
            held = strict.admitted(outcome, school) if count == case.seats[school] else []
            assert last[school] == max(held, key=strict.values[school].get, default=None)

        for pupil in PUPILS:
            story = explain(scheme, pupil)
            assert story.partners == [outcome[pupil]] * bool(outcome[pupil])
            assert not any(f"{other} " in str(story) for other in PUPILS if other != pupil)
            wished = [] if pupil in case.fixed else list(strict.values[pupil])
            assert [step.name for step in story.steps] == wished
            for _, school, reason in story.steps[: strict.value(pupil, outcome[pupil])]:
                expected, words = Reason.FULL, "was full"
                if not case.acceptable(pupil, school):
                    expected, words = Reason.NOT_ACCEPTABLE, f"did not list {pupil}"
                elif last[school] is None:
                    expected, words = Reason.NO_SEATS, "seats"
                elif case.value(school, pupil) == case.value(school, last[school]):
                    expected, words = Reason.LOST_TIE, "lost by the lottery"
                assert reason == expected
                assert any(f"{school}: " in line and words in line for line in story.lines)
                reasons[reason] += 1
        for school in SCHOOLS:
            story = explain(scheme, school)
            assert story.partners == [p for p in PUPILS if outcome[p] == school]
            assert str(story).count(": admitted.") == len(strict.admitted(outcome, school))
            assert not {"proposer", "receiver"} & set(str(story).split())
    assert len(reasons) == 4


def test_what_is_shown_is_the_market_that_is_matched(folder):
    for seed, (case, _) in enumerate(cases(16)):
        scheme, strict = case.scheme(folder, lottery=seed), case.broken(seed)
        free = [pupil for pupil in PUPILS if pupil not in case.fixed]
        lists = {school: [p for p in strict.values[school] if p in free] for school in SCHOOLS}
        assert applications(scheme) == [
            (pupil, school, at, lists[school].index(pupil) + 1 if pupil in lists[school] else None)
            for pupil in free
            for at, school in enumerate(strict.values[pupil], 1)
        ]
        for comments in (False, True):
            market = Market.from_text(as_text(scheme, comments=comments), seats=True)
            found = market.match(case.proposing)
            named = {PUPILS[p - 1]: s and SCHOOLS[s - 1] for p, s in found.items()}
            assert named | case.fixed == strict.outcome()


@FEW_OR_MANY
def test_check_with_and_without_a_lottery(folder, count):
    seen = Counter()
    for seed, (case, rng) in enumerate(cases(count)):
        strict = case.broken(seed)
        outcome = strict.outcome()
        drawn, kept = case.scheme(folder, lottery=seed), case.scheme(folder, ties="keep")
        starts = [outcome, match(case.scheme(folder, lottery=seed + 1))]
        for edits in (0, 0, 1, 1, 2, 5):
            changes = {p: rng.choice([None, *SCHOOLS]) for p in rng.sample(PUPILS, edits)}
            edited = rng.choice(starts) | changes
            loose = check(kept, edited)
            for verdict, rules in ((loose, case), (check(drawn, edited), strict)):
                blocking = list(rules.blocking(edited))
                assert verdict.valid == case.valid(edited)
                assert sorted(pair[:2] for pair in verdict.blocking_pairs) == sorted(blocking)
                assert verdict.stable == (verdict.valid and not blocking)
                for pupil, school, reason, _, weakest in verdict.blocking_pairs:
                    if weakest in case.fixed:
                        assert reason == "fixed_elsewhere"
                    elif weakest:
                        tied = case.value(school, pupil) == case.value(school, weakest)
                        assert reason == ("tie" if tied else "outranks")
                    seen[reason] += 1
                assert len(str(verdict).splitlines()) > len(blocking)
            assert loose.is_outcome is (None if kept.has_ties else edited == outcome)
            assert verdict.is_outcome == (edited == outcome)
            assert [d.proposer for d in verdict.differences] == [
                pupil for pupil in PUPILS if edited[pupil] != outcome[pupil]
            ]
            for pupil, assigned, due, fares in verdict.differences:
                ahead = case.value(pupil, due) - case.value(pupil, assigned)
                assert fares == ("better" if ahead > 0 else "worse" if ahead else "equally")
            assert [miss.receiver for miss in verdict.below_minimum] == [
                school for school in SCHOOLS if school not in edited.values()
            ]
            seen["only a tie blocks"] += loose.stable and not verdict.stable
            seen.update(flaw.by for flaw in verdict.not_listed)
            seen["over"] += len(verdict.over_seats)
            seen["fixed"] += len(verdict.broken_fixed_pairs)
    assert len(+seen) == 10


def test_chances_count_the_outcomes_of_their_seeds(folder):
    varied = 0
    for case, _ in cases(16):
        first = 2**64 - 2
        outcomes = [case.broken((first + at) % 2**64).outcome() for at in range(4)]
        scheme = case.scheme(folder, lottery=first)
        # A draw has no file to read.
        for file in folder.path.iterdir():
            file.unlink()
        found = chances(scheme, 4, threads=3)
        assert found == {pupil: Counter(outcome[pupil] for outcome in outcomes) for pupil in PUPILS}
        assert found == chances(scheme, 4, threads=1)
        varied += any(len(counts) > 1 for counts in found.values())
    assert varied > 4


def test_the_text_format_takes_the_same_rules(folder):
    numbers = {name: at for names in (PUPILS, SCHOOLS) for at, name in enumerate(names, 1)}
    for seed, (case, _) in enumerate(cases(16)):
        rows = [f"{len(PUPILS)} {len(SCHOOLS)}"]
        for agent in [*reversed(PUPILS), *SCHOOLS]:
            own = case.values[agent]
            tiers = [
                [numbers[o] for o in own if own[o] == tier] for tier in sorted({*own.values()})
            ]
            written = " ".join(f"({' '.join(map(str, tier))})" for tier in tiers)
            rows.append(f"{numbers[agent]} {case.seats.get(agent, '')} {written}")
        options = {
            "seats": True,
            "unlisted": case.unlisted,
            "proposing": case.proposing,
            "fixed": {numbers[pupil]: numbers[school] for pupil, school in case.fixed.items()},
        }
        file = folder.write("m.txt", " / ".join(rows))
        outcomes = [
            {numbers[p]: numbers.get(s) for p, s in case.broken(seed + at).outcome().items()}
            for at in range(2)
        ]
        assert match(read_scheme(file, lottery=seed, **options)) == outcomes[0]
        assert chances(read_scheme(file, lottery=seed, **options), 2) == {
            pupil: Counter(outcome[pupil] for outcome in outcomes) for pupil in outcomes[0]
        }
        assert check(read_scheme(file, ties="keep", **options), outcomes[1]).stable


def best_gains(strict):
    """Each agent's gain by the best of all its reports, in ranks among those who are not fixed."""
    free = [pupil for pupil in PUPILS if pupil not in strict.fixed]
    market = Market(
        {pupil: list(strict.values[pupil]) for pupil in free},
        {school: [p for p in strict.values[school] if p in free] for school in SCHOOLS},
        {s: strict.seats[s] - list(strict.fixed.values()).count(s) for s in SCHOOLS},
    )
    gains = {}
    for side, agents in (("proposers", free), ("receivers", SCHOOLS)):
        for agent in agents:
            true = market.get_list(side, agent)

            def partners(agent=agent, true=true):
                pairs = market.match(strict.proposing).items()
                return sorted(
                    true.index(s if p == agent else p) for p, s in pairs if s and agent in (p, s)
                )

            before = partners()
            for size in range(len(true) + 1):
                for report in permutations(true, size):
                    market.set_list(side, agent, report)
                    after = partners()
                    if len(after) == len(before) and all(map(int.__le__, after, before)):
                        gains[agent] = max(gains.get(agent, 0), sum(before) - sum(after))
            market.set_list(side, agent, true)
    return {agent: gain for agent, gain in gains.items() if gain}


@FEW_OR_MANY
def test_the_audit_is_exact_under_every_rule(folder, twosided, count):
    gainers = Counter()
    for seed, (case, _) in enumerate(cases(count, opposed=True)):
        options = case.write(folder).items()
        given = [f"--{name.replace('_', '-')}={value}" for name, value in options if value]
        printed = twosided("audit", "p.csv", "s.csv", *given, f"--lottery={seed}", "--json").out
        report, strict = json.loads(printed), case.broken(seed)
        assert report["matching"] == strict.outcome()
        found = {}
        for finding in report["findings"]:
            if finding["manipulation"] in ("alone", "shorten", "truncate"):
                agent = finding["receiver"] or finding["proposer"]
                found[agent] = max(found.get(agent, 0), finding["gain"])
        assert found == best_gains(strict)
        gainers[case.proposing, bool(case.fixed)] += len(found)
    assert len(+gainers) == 4
