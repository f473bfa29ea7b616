"""A numeral's readings, and its label in words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from kb.accounts.total_lines import outcome_of_misses
from kb.numerals.readings import exact, parse_notation, read
from kb.numerals.systems import SYSTEMS, either
from kb.numerals.wording import alternatives, percent, system_name
from kb.thresholds import DECIDED
from loaders.records import Numeral

View = dict[str, Any]

NOTED = ("note", "assumption")
_NEGLIGIBLE = 0.05  # up to this chance, evidence is said to rule a system out
_GIVEN = "That is taken as given, and is no evidence."
_LOST = {"start": "its first digits", "end": "its last digits", "both": "digits at both ends"}


def readings_of(numeral: Numeral) -> list[View]:
    """One row for each system: the value, or what rules it out."""
    readings = read(numeral.digits)
    rows = []
    for key, system in SYSTEMS.items():
        value, ruled_out = readings.values.get(key), readings.ruled_out.get(key)
        if value is not None and key not in readings.possible:
            ruled_out = f"@{numeral.modifier} does not go with {key}"
        rows.append(
            {
                "system": key,
                "name": system.name,
                "value": None if value is None else float(value),
                "exact": None if value is None else exact(value),
                "ruled_out": ruled_out,
            }
        )
    return rows


def explained(numeral: View, sums: Sequence[View], ratios: Sequence[View]) -> View:
    parsed = replace(parse_notation(numeral["notation"]), damage=numeral["damage"])
    numeral = numeral | _doubt(numeral, parsed) | {"is_noted": numeral.get("basis") in NOTED}
    readings = [
        row
        | {
            "p": numeral.get(f"p_{row['system']}"),
            "bootstrap": numeral.get(f"bootstrap_{row['system']}"),
        }
        for row in readings_of(parsed)
    ]
    misses = numeral.get("misses", ())
    why = [
        *_verdict(numeral),
        *(_sum(each) for each in sums if numeral["id"] in (*each["totals"], *each["terms"])),
        *(f"It {outcome_of_misses(misses)}. {each}" for each in misses[:1]),
        *misses[1:],
        *(_ratio(each, ratios) for each in ratios if each["numeral"] == numeral["id"]),
        *_classifiers(numeral),
        *_caveats(numeral),
    ]
    by_value = _systems_by_value(readings)
    return numeral | {
        "shown": _shown_value(numeral),
        "all_readings": "; ".join(f"{systems} {value}" for value, systems in by_value.items()),
        "readings_in_words": "; ".join(
            f"{value} in {'any system' if len(systems) == len(SYSTEMS) else either(systems)}"
            for value, systems in by_value.items()
        ),
        "why": why,
        "readings": readings,
    }


def _systems_by_value(readings: Sequence[View]) -> dict[str, str]:
    by_value: dict[str, str] = defaultdict(str)
    for each in readings:
        if each["exact"]:
            by_value[each["exact"]] += each["system"]
    return by_value


def _doubt(numeral: View, parsed: Numeral) -> View:
    """Worked out here, so that an older store's doubtful values are shown as undecided too."""
    decided = numeral.get("value_confidence", 0) >= DECIDED
    if decided or "basis" not in numeral or len(possible := read(parsed.digits).possible) < 2:
        return {"decided": decided}
    p = {key: numeral[f"p_{key}"] for key in possible} if "exact" in numeral else {}
    return {"decided": False, "alternatives": alternatives(parsed, p)}


def _shown_value(numeral: View) -> str:
    if not numeral["decided"]:
        is_open = "edge mark" if numeral["role"] == "edge" else "undecided"
        return is_open if "alternatives" in numeral else ""
    exact_value: str = numeral["exact"]
    return exact_value if numeral["damage"] == "none" else f"\u2265 {exact_value}"


def _verdict(numeral: View) -> Iterator[str]:
    basis, system, candidates = (
        numeral.get("basis"),
        numeral.get("system"),
        numeral.get("candidates"),
    )
    if "exact" in numeral and not numeral["decided"]:
        yield f"Its value is undecided: {numeral['alternatives']}."
    if basis is None:
        yield "It has not been labelled yet."
    elif not candidates:
        yield "No system can read it."
    elif basis == "notation":
        yield f"Only {system_name(str(system), numeral.get('modifier'))} can read this notation."
    elif basis == "note":
        yield f"A note labels it {system}. {_GIVEN}"
    elif basis == "assumption":
        yield f"An assumption makes it {either(candidates)}. {_GIVEN}"
        if system and len(candidates) > 1:
            yield f"Of those, the context gives {system} {percent(numeral['confidence'])}."
    elif basis == "none":
        edge = numeral["role"] == "edge"
        lack = "It is on an edge, outside the account" if edge else "The evidence favours no system"
        yield f"{lack}, so it stays {either(candidates)}."
    else:
        is_chosen = "is inferred" if numeral["decided"] else "is the best guess"
        inferred = f"{system} {is_chosen}, at {percent(numeral['confidence'])}"
        evidence = "its object's other amounts here" if basis == "mate" else f"the {basis}"
        plural = "" if basis == "mate" else "s"
        if basis == "model":
            yield f"{inferred}, from the context alone."
        elif (kept := _kept_outside(numeral, candidates)) > _NEGLIGIBLE:
            yield (
                f"{inferred}: {evidence} favour{plural} {either(candidates)}, but other systems "
                f"keep {percent(kept)}."
            )
        elif len(candidates) == 1:
            yield f"{inferred}: {evidence} fit{plural} no other system."
        else:
            left = either(candidates)
            yield f"{inferred}: {evidence} leave{plural} {left}, and the context chooses."
    sureness = numeral.get("value_confidence", 0)
    if (
        numeral["decided"]
        and basis not in NOTED
        and sureness > numeral.get("confidence", 0) + 0.005
    ):
        degree = "sure" if sureness == 1 else f"{percent(sureness)} likely"
        yield (
            f"The value, a {numeral['measure']} of {_shown_value(numeral)}, is {degree} though "
            "the system is less so: several systems agree on it."
        )


def _kept_outside(numeral: View, candidates: Sequence[str]) -> float:
    return float(sum(numeral.get(f"p_{key}", 0) for key in SYSTEMS if key not in candidates))


def sum_in_doubt(found: View) -> str:
    """Why a sum is evidence, or is not."""
    if skipped := found.get("skips"):
        return f"It skips what is lost or unreadable at {skipped}, so it is no evidence."
    if found["kind"] == "subset":
        return "It leaves lines out for no known reason, so it is no evidence."
    alone: float = found.get("chance_alone") or found["chance"]
    text = f"Of totals of like size, {_in_a_hundred(alone)} would close as well"
    if (together := _in_a_hundred(found["chance"])) != _in_a_hundred(alone):
        text += f", and {together} if the tablet's totals are taken together"
    text += ", so it is evidence." if found["accepted"] else ", too many for it to be evidence."
    if found["restored"]:
        text += " It includes a restored or corrected numeral, which may come from this sum."
    return text


def _in_a_hundred(chance: float) -> str:
    return "under 0.1%" if chance < 0.001 else f"{chance:.1%}"


def _sum(found: View) -> str:
    closes = f"Sum: {found['equation']}. It closes in {either(found['systems'])}."
    return f"{closes} {sum_in_doubt(found)}"


def _ratio(ratio: View, on_tablet: Sequence[View]) -> str:
    of, per, value = ratio["id"].split(":")
    pairs = f"{ratio['pairs']} of {ratio['pairs'] + ratio['exceptions']} pairs"
    here = "It holds here" if ratio["holds"] else "This is an exception"
    for other in on_tablet:
        if (other["id"], other["pair"]) == (ratio["id"], ratio["pair"]) and other is not ratio:
            here += f", with {other['numeral']}"
    return f"Ratio: {of} is {value} times {per} in {pairs} (q = {ratio['q']:.2g}). {here}."


def _classifiers(numeral: View) -> Iterator[str]:
    if numeral.get("basis") not in (None, "none", "notation", *NOTED):
        model, paper = (numeral.get(f"{name}_system", "nothing") for name in ("model", "bootstrap"))
        yield f"The joint model alone says {model}. The paper's classifier says {paper}."


def _caveats(numeral: View) -> Iterator[str]:
    if lost := _LOST.get(numeral["damage"]):
        yield f"It has lost {lost}, so its value is only a lower bound."
    if numeral["restored"]:
        yield "The editor restored or supplied some of its digits."
    if numeral["uncertain"]:
        yield "The editor marked a digit as uncertain."
    if modifier := numeral.get("modifier"):
        yield f"@{modifier} marks a marginal system, so it is not comparable with plain numerals."
    if original := numeral.get("original_notation"):
        yield f"A note corrects it; the transliteration has {original}."
