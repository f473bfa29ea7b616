"""How often a true claim is supported, when lines that bear it out are added to real tablets."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random
from typing import Any

from kb.accounts.account import Account
from kb.labelling.fitting import FittedCorpus
from kb.settings import Settings
from kb.workbench.claims.judging import Judge
from kb.workbench.claims.language import parse_claim
from kb.workbench.claims.systems import VOLUMES_PER_COUNT_SHOWN
from loaders.atf.tablet import parse_tablet

_ROUNDS = 20
_TABLETS = 40  # about the fifteenth commonest object has so many
_SHARES = {"rule": 1.0, "tendency": 0.8}  # of the planted tablets, those that follow the claim
_VOLUMES_SHOWN = 0.5


def _measured(is_volume: bool, random: Random) -> list[str]:
    telling, shown = "1(N39B)", _VOLUMES_SHOWN
    if not is_volume:
        telling, shown = "1(N23)", _VOLUMES_SHOWN / VOLUMES_PER_COUNT_SHOWN
    return [f"{{a}} , {telling if random.random() < shown else '2(N01)'}"]


def _in_ratio(holds: bool, random: Random) -> list[str]:
    per = random.randint(1, 2)
    return [f"{{a}} , {2 * per if holds else 5}(N01)", f"{{b}} , {per}(N01)"]


# By claim, the lines of a tablet that follows it or does not. `c` is a bystander.
_PLANTS: dict[str, Callable[[bool, Random], list[str]]] = {
    "{a} is a count": lambda holds, random: _measured(not holds, random),
    "{a} is a volume": _measured,
    "{a} per {b} is 2": _in_ratio,
    "{a} with {b}": lambda holds, _: ["{a} {b} {c}" if holds else "{a} {c}"],
    "{a} before {b}": lambda holds, _: ["{c} {a} {b} {c}" if holds else "{c} {b} {a} {c}"],
}


def power(accounts: Sequence[Account], rounds: int = _ROUNDS) -> list[dict[str, Any]]:
    fitted = FittedCorpus(list(accounts), Settings())
    written = {sign.name for t in fitted.tablets for entry in t.entries for sign in entry.signs}
    planted = [(claim, strength) for claim in _PLANTS for strength in _SHARES]
    found = Counter[tuple[str, str, str | None]]()
    for random in map(Random, range(rounds)):
        unused = (name for number in range(999, 0, -1) if (name := f"M{number:03}") not in written)
        signs = {each: {key: next(unused) for key in "abc"} for each in planted}
        tablets = list(fitted.tablets)
        for (claim, strength), names in signs.items():
            for index in random.sample(range(len(tablets)), min(_TABLETS, len(tablets))):
                lines = _PLANTS[claim](random.random() < _SHARES[strength], random)
                added = "".join(f"\n{n}. {each}".format(**names) for n, each in enumerate(lines, 1))
                text = tablets[index].text
                tablets[index] = parse_tablet(replace(text, atf=f"{text.atf}\n@obverse{added}\n"))
        judge = Judge(FittedCorpus.of(tablets, fitted.settings, like=[fitted]))
        for (claim, strength), names in signs.items():
            found[claim, strength, judge(parse_claim(claim.format(**names))).strength] += 1
    return [
        {"planted_claims": claim.format(a="A", b="B"), "as_a": strength, "made": rounds}
        | {f"found_as_{each}": found[claim, strength, each] for each in _SHARES}
        for claim, strength in planted
    ]
