"""The true market of a draw."""

from dataclasses import dataclass
from itertools import product
from string import ascii_uppercase


def _words(*lines):
    return " ".join(lines).split()


FIRST = _words("Ada Ben Cem Dov Eva Fen Gus Hal Ida Jon Kim Lev Mia Noa Oli Pia Raj Sue Tom Uma")
LAST = _words("Reed Holt Marsh Lind Moor Okafor Tanaka Silva Novak Berg O'Neil Diaz Khan Wu Cole")
FOREIGN = _words("Zoë Łucja José Иван Søren 山田 Çağla Renée Björn Nuño Γιώργος Đức Åsa Noël Jiří")
TOPICS = _words(
    "Art Law Optics Soil Birds Tides Logic Nets Maps Drama Chess Kiln Loom Mill Forge",
    "Music Radio Judo Latin Bees Glass Rivers Cells Games Stars Yoga Film Dance Wood",
)
NOUNS = (
    *(("Name", "Name"), ("Student", "Project"), ("id", "id"), ("Pupil", "School")),
    *(("Bewerber", "Kurs"), ("resident", "hospital"), ("Who are you?", "Offer")),
)
PHRASES = ("{} and {}", "{} & {}", "{}, {}", "Applied {}", "{} (advanced)", "{}/{}", "{} II", "{}")


def _numbered(pattern, first=1, step=1):
    return lambda rng, count: [pattern.format(first + step * at) for at in range(count)]


def _from(pool):
    return lambda rng, count: rng.sample(pool, count) if count <= len(pool) else None


def _people(pattern, first=FIRST):
    return _from([pattern.format(a, b) for a, b in product(first, LAST)])


def _phrases(rng, count):
    topics = rng.sample(TOPICS, count)
    return [rng.choice(PHRASES).format(topic, rng.choice(TOPICS).lower()) for topic in topics]


# Each naming, with its weight. It gives None if it has too few names.
PROPOSER_NAMES = {
    "first names": (3, _from(FIRST)),
    "full names": (4, _people("{} {}")),
    "surnames first": (1, _people("{1}, {0}")),
    "foreign names": (1, _people("{} {}", FOREIGN)),
    "addresses": (1, _from([f"{a}.{at}@example.org".lower() for a in FIRST for at in range(15)])),
    "ids": (2, lambda rng, count: list(map(str, rng.sample(range(70_000, 99_000), count)))),
    "padded ids": (1, _numbered("{:04}", 7, 3)),
    "labels": (1, _numbered("Student {}")),
    "codes": (1, _numbered("s{}")),
    "numbers": (2, _numbered("{}")),
}
RECEIVER_NAMES = {
    "words": (5, _from(TOPICS)),
    "phrases": (3, _phrases),
    "labels": (2, _numbered("Project {}")),
    "codes": (2, _numbered("CS{}", 101, 7)),
    "letters": (1, lambda rng, count: list(ascii_uppercase[:count])),
    "ids": (1, _numbered("{}", 410, 55)),
    "numbers": (2, _numbered("{}")),
}


@dataclass
class Side:
    noun: str
    naming: str
    # Each agent's list, as its places from the best. A place holds the names that tie there.
    lists: dict[str, list[list[str]]]

    @property
    def names(self):
        return list(self.lists)

    @property
    def has_ties(self):
        return any(len(place) > 1 for places in self.lists.values() for place in places)

    def flat(self):
        return {name: [x for tie in places for x in tie] for name, places in self.lists.items()}


@dataclass
class Truth:
    proposers: Side
    receivers: Side
    seats: dict[str, int]

    def applicants(self, receiver):
        lists = self.proposers.lists.items()
        return [name for name, places in lists if any(receiver in tie for tie in places)]


def weighted(rng, table):
    """A key of a table whose values begin with a weight."""
    return rng.choices(list(table), [entry[0] for entry in table.values()])[0]


def _names(rng, namings, count, naming):
    while True:
        chosen = naming or weighted(rng, namings)
        if names := namings[chosen][1](rng, count):
            return chosen, names


def _places(rng, names, tied):
    places = []
    for name in names:
        if places and tied and rng.random() < 0.35:
            places[-1].append(name)
        else:
            places.append([name])
    return places


def draw_truth(rng, namings=(None, None), tied=(False, False), fewest=1):
    """Most markets are small, since few cells give a reader the least to go by."""
    low, high = rng.choices([(1, 3), (4, 9), (10, 40), (41, 300)], [1, 9, 8, 2])[0]
    count = max(fewest, rng.randint(low, high))
    square = count <= 20 and rng.random() < 0.25
    others = max(fewest, count if square else rng.randint(2, min(26, count + 2)))
    proposer_naming, proposers = _names(rng, PROPOSER_NAMES, count, namings[0])
    receiver_naming, receivers = _names(rng, RECEIVER_NAMES, others, namings[1])

    longest = others if rng.random() < 0.4 else min(others, rng.randint(2, 6))
    shortest = longest if rng.random() < 0.6 else 1
    appeal = {name: rng.random() * rng.choice([0, 1]) for name in receivers}
    lists = {}
    for name in proposers:
        order = sorted(receivers, key=lambda receiver: appeal[receiver] + rng.random())
        lists[name] = _places(rng, order[: rng.randint(shortest, longest)], tied[0])
    nouns = rng.choice(NOUNS)
    truth = Truth(
        Side(nouns[0], proposer_naming, lists),
        Side(nouns[1], receiver_naming, {}),
        {name: rng.randint(1, 1 + 2 * count // others) for name in receivers},
    )
    complete = rng.random() < 0.5
    for name in receivers:
        pool = proposers if complete else truth.applicants(name) or proposers[:1]
        truth.receivers.lists[name] = _places(rng, rng.sample(pool, len(pool)), tied[1])
    return truth
