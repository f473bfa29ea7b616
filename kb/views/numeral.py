"""Why a numeral has its label, in words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from kb.numerals.readings import exact, parse_notation, read
from kb.numerals.systems import SYSTEMS, either
from kb.queries.rendering import percent
from loaders.records import Numeral

View = dict[str, Any]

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
    readings = [
        row
        | {
            "p": numeral.get(f"p_{row['system']}"),
            "bootstrap": numeral.get(f"bootstrap_{row['system']}"),
        }
        for row in readings_of(parse_notation(numeral["notation"]))
    ]
    why = [
        *_verdict(numeral),
        *(_sum(each) for each in sums if numeral["id"] in (each["total_id"], *each["terms"])),
        *(_ratio(each) for each in ratios if each["numeral"] == numeral["id"]),
        *_model(numeral),
        *_caveats(numeral),
    ]
    texts = {"shown": _shown_value(numeral), "all_readings": _in_brief(readings), "why": why}
    return numeral | texts | {"readings": readings}


def _in_brief(readings: Sequence[View]) -> str:
    """`BDS 20; C 12`."""
    by_value: dict[str, str] = defaultdict(str)
    for each in readings:
        if each["exact"]:
            by_value[each["exact"]] += each["system"]
    return "; ".join(f"{systems} {value}" for value, systems in by_value.items())


def _shown_value(numeral: View) -> str:
    if "exact" not in numeral:
        return ""
    return numeral["exact"] if numeral["damage"] == "none" else f"\u2265 {numeral['exact']}"


def _verdict(numeral: View) -> Iterator[str]:
    basis, system, candidates = (
        numeral.get("basis"),
        numeral.get("system"),
        numeral.get("candidates"),
    )
    if basis is None:
        yield "It has not been labelled yet."
    elif not candidates:
        yield "No system can read it."
    elif basis == "notation":
        yield f"Only {system} can read this notation."
    elif basis == "note":
        yield f"A note labels it {system}, which is taken as certain."
    elif basis == "none":
        edge = numeral["role"] == "edge"
        lack = "It is on an edge, outside the account" if edge else "The evidence favours no system"
        yield f"{lack}, so it stays {either(candidates)}."
    else:
        inferred = f"{system} is inferred, at {percent(numeral['confidence'])}"
        if basis == "model":
            yield f"{inferred}, from the context alone."
        elif len(candidates) == 1:
            yield f"{inferred}: the {basis} fits no other system."
        else:
            yield f"{inferred}: the {basis} leaves {either(candidates)}, and the context chooses."
    sureness = numeral.get("value_confidence", 0)
    if sureness > numeral.get("confidence", 0) + 0.005:
        degree = "sure" if sureness == 1 else f"{percent(sureness)} likely"
        yield (
            f"The value, a {numeral['measure']} of {_shown_value(numeral)}, is {degree} though "
            "the system is less so: several systems agree on it."
        )


def _sum(found: View) -> str:
    chance = f"{found['chance']:.1%} of the corpus's totals would fit as well"
    weight = "so it counts as evidence" if found["accepted"] else "too many for it to count"
    text = f"Sum: {found['equation']}. It closes in {either(found['systems'])}; {chance}, {weight}."
    if found["restored"]:
        text += " It includes a restored numeral, which the editor may have taken from this sum."
    return text


def _ratio(ratio: View) -> str:
    of, per, value = ratio["id"].split(":")
    pairs = f"{ratio['pairs']} of {ratio['pairs'] + ratio['exceptions']} pairs"
    here = "It holds here" if ratio["holds"] else "This is an exception"
    return f"Ratio: {of} is {value} times {per} in {pairs} (q = {ratio['q']:.1g}). {here}."


def _model(numeral: View) -> Iterator[str]:
    if numeral.get("features") and numeral.get("model_system"):
        pulls = zip(numeral["features"], numeral["feature_weights"], strict=True)
        listed = ", ".join(f"{name} ({weight:+.2f})" for name, weight in pulls)
        yield (
            f"The joint model alone says {numeral['model_system']}. Its strongest features, in "
            f"log odds over the next best system: {listed}."
        )
    if numeral.get("basis") in ("sum", "ratio", "model"):
        yield f"The paper's classifier says {numeral.get('bootstrap_system', 'nothing')}."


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
