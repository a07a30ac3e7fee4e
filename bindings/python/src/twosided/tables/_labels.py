"""What headers commonly say. These words only ever choose among readings that the names allow."""

import re
import unicodedata
from functools import lru_cache

from ._options import PROPOSER, RECEIVER


def words(text: str) -> frozenset[str]:
    return frozenset(word + ending for word in text.split() for ending in ("", "s"))


AGENTS = {
    PROPOSER: words(
        "proposer student pupil child children applicant candidate resident doctor participant "
        "person man men mentee worker employee intern suitor"
    ),
    RECEIVER: words(
        "receiver school project hospital studio centre center course program programme college "
        "university woman women mentor supervisor director company firm department reviewer"
    ),
}
NAMING = words("name id code number no nr email mail username surname agent")
CHOOSING = words(
    "choice preference pref option pick wish wishes rank ranking ranked backup reserve "
    "alternative wunsch wünsche wahl choix voeu vœu opción preferencia escolha scelta keuze"
)
SEATING = words(
    "seat capacity capacities cap place quota size max maximum upper slot spot space position "
    "vacancies opening limit"
)
LEAST = words("min minimum lower")
TOTALS = words("total sum average mean")
ASIDE = TOTALS | words(
    "timestamp date time comment remark note index unnamed age year grade gpa merit lottery phone"
)
# What people write where they have no choice to make, without case, spaces or punctuation.
_NO_ANSWERS = (
    "n a, nan, null, nil, none, no, nothing, blank, empty, any, anything, whatever, unknown, "
    "no preference, no preferences, no pref, no choice, no answer, no option, no opinion, "
    "no other, no more, no second choice, no third choice, not applicable, not interested, "
    "not sure, not answered, not selected, not ranked, unranked, dont care, dont know, "
    "dont mind, i dont care, i dont mind, none of the above, none of these, please select, "
    "select, select one, choose, choose one, please choose, skip, tbd, x, unmatched, "
    "unassigned, not matched, keine, kein, egal, keine angabe, kein wunsch, keine wahl, aucun, "
    "aucune, ninguno, ninguna, nessuno, nessuna, nenhum, nenhuma, geen, geen voorkeur"
)
NO_ANSWER = frozenset(_NO_ANSWERS.replace(" ", "").split(","))
_FILLERS = words("full first last your of the address e grand")
_HEADINGS = frozenset().union(*AGENTS.values(), NAMING, CHOOSING, SEATING, ASIDE)
_NO_CHOICE = SEATING | ASIDE
_PLACES = "first second third fourth fifth sixth seventh eighth ninth tenth"
_ORDINALS = {word: place for place, word in enumerate(_PLACES.split(), 1)}
_GERMAN_PLACE = re.compile(r"\b(erst|zweit|dritt|viert|fünft)(?:e[rs]? )?(?=wunsch|wahl)")
_ORDINALS |= {"erst": 1, "zweit": 2, "dritt": 3, "viert": 4, "fünft": 5}
_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_SUFFIX = re.compile(r"(?<=\d)(st|nd|rd|th)(?![a-z])")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b|.*\d\d?:\d\d")
ERROR_CELL = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|#+)")


@lru_cache(4096)
def tokens(label: str) -> tuple[str, ...]:
    label = _CAMEL.sub(" ", unicodedata.normalize("NFKC", label)).casefold()
    return tuple(_TOKEN.findall(_GERMAN_PLACE.sub(r"\1 ", _SUFFIX.sub("", label))))


def mentions(label: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(tokens(label))


def consists_of(label: str, vocabulary: frozenset[str]) -> bool:
    return mentions(label, vocabulary) and all(
        t in vocabulary or t in _FILLERS for t in tokens(label)
    )


def ordinal(label: str) -> tuple[tuple[str, ...], int] | None:
    """A label's other words and its number: both "Choice 2" and "second choice" give 2."""
    parts = tokens(label)
    for at in reversed(range(len(parts))):
        if parts[at] in _ORDINALS or (parts[at].isdecimal() and len(parts[at]) < 10):
            return parts[:at] + parts[at + 1 :], _ORDINALS.get(parts[at]) or int(parts[at])
    return None


def choice_number(label: str) -> int | None:
    """The place that "2nd", "second" or "Choice 2" stands for. A bare number says too little."""
    found = None if label.isdecimal() else ordinal(label)
    if found is None or not CHOOSING.issuperset(found[0]):
        return None
    return found[1] if found[0] or label[-1].isalpha() else None


def count_up(texts: list[str]) -> bool:
    """As 1, 2, 3 do."""
    return any(texts == [str(first + at) for at in range(len(texts))] for first in (0, 1))


def is_heading(label: str) -> bool:
    return consists_of(label, _HEADINGS) or choice_number(label) is not None


def is_no_choice(label: str) -> bool:
    return consists_of(label, _NO_CHOICE)


def names_agents(label: str, role: str) -> bool:
    return consists_of(label, NAMING | AGENTS[role]) or (
        mentions(label, NAMING) and mentions(label, AGENTS[role])
    )


def same(label: str, wanted: str) -> bool:
    return label.casefold().split() == unicodedata.normalize("NFC", wanted).casefold().split()
