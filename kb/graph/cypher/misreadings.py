"""Queries that run, and whose answer would be taken for more than it is."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from kb.analysis.numerals.systems import SYSTEM_IDS, VOLUME, listed
from kb.graph.cypher.arrows import wrong_arrows
from kb.graph.cypher.columns import returned
from kb.graph.cypher.comparisons import Contents, wrong_comparisons
from kb.graph.cypher.facts import Facts, Read, name_of
from kb.graph.cypher.numbers import lost_fractions, numbers_as_text
from kb.graph.cypher.parsing import parse, parse_if_possible
from kb.graph.cypher.tree import ADDING, Tree, called, is_aggregate


class _Unlike(NamedTuple):
    """Numerals that a sum of values should not take in unawares."""

    fault: str
    keys: tuple[str, ...]  # asking about any of these shows that the query knows of them
    cure: str


_VALUES = ("value", *(f"value_{system}" for system in SYSTEM_IDS))
_LIKE_WITH_LIKE = (
    _Unlike("marks on edges", ("role", "goods", "AMOUNT_OF"), "{}.role <> 'edge'"),
    _Unlike("marginal systems", ("modifier",), "{}.modifier IS NULL"),
    _Unlike("amounts that have lost digits", ("damage",), "{}.damage = 'none'"),
)


def misreadings(cypher: str, parameters: Mapping[str, Any], contents: Contents) -> list[str]:
    """A warning for each, with its cure."""
    if not (statement := parse_if_possible(cypher)):
        return []
    facts = Facts(statement, parameters)
    mixed = []
    for addition in _added(facts):
        mixed += [*_mixed_values(facts, addition, "adds up"), *_wrong_sums(facts, addition)]
    slips = [*wrong_arrows(facts), *wrong_comparisons(facts, contents)]
    return list(dict.fromkeys([*slips, *lost_fractions(facts), *numbers_as_text(facts), *mixed]))


def doubts_about(cypher: str, columns: Sequence[str]) -> list[str]:
    """What a test of these columns would get wrong."""
    facts, said = Facts(parse(cypher), {}), []
    for name, item in (
        column
        for branch in facts.statement["query"].all("branch")
        for column in returned(branch).items()
    ):
        reads = list(facts.reads_in(item)) if name in columns else []
        if any(read.key.startswith(("goods", "holder")) for read in reads):
            said.append(_of_goods(f"The column {name} comes from goods or holders, which"))
        elif keys := [
            read.key
            for read in reads
            if _is_inferred(read) and not _is_certain(facts, read.variable)
        ]:
            said.append(
                f"The column {name} comes from the inferred property {keys[0]}, and the model may "
                "have learnt the very link that is being tested. For labels that the digits "
                "alone decide, ask for basis = 'notation'."
            )
        if name == "value":
            said += _mixed_values(facts, item, "compares")
    for kind in ("AMOUNT_OF", "RECORDS"):
        if any(kind in facts.labels_of(step.relationship) for step in facts.steps):
            said.append(_of_goods(f"{kind} leads to goods, which"))
    return list(dict.fromkeys(said))


def _of_goods(opening: str) -> str:
    return (
        f"{opening} are inferred from the signs, totals and measures of the same tablet. The "
        "model may have learnt the very link that is being tested. For the sign that is written "
        "just before a numeral, ask for its object."
    )


def _is_inferred(read: Read) -> bool:
    return "Feature" in read.owners or any(declared.is_inferred for declared in read.declared)


def _is_certain(facts: Facts, variable: str) -> bool:
    return any(
        (read.variable, read.key) == (variable, "basis")
        and (operator, value) in (("=", "notation"), ("IN", ["notation"]))
        for read, operator, value in facts.conditions()
    )


def _added(facts: Facts) -> Iterator[Tree]:
    walk = facts.statement.walk
    yield from (call for call in walk("call") if called(call) in ADDING)
    yield from (
        loop
        for loop in walk("reduce")
        if any(binary.value == "+" for binary in loop.last.walk("binary"))
    )
    yield from (
        binary
        for binary in walk("binary")
        if binary.value == "+" and all(map(facts.read, binary.parts))
    )


def _mixed_values(facts: Facts, tree: Tree, does: str) -> Iterator[str]:
    for read in facts.reads_in(tree):
        if read.key != "value" or "Numeral" not in read.owners:
            continue
        name, heeded = read.variable.strip(), _heeded(facts, read.variable)
        if heeded.isdisjoint(("measure", "system")):
            yield (
                f"This {does} counts and volumes, which are not the same quantity. "
                f"Ask for one {name}.measure, or return it as a column."
            )
        is_sure = heeded & {"decided", "value_confidence"} or _is_certain(facts, read.variable)
        if not is_sure:
            yield f"This {does} undecided values, which are guesses. Ask for {name}.decided."


def _wrong_sums(facts: Facts, addition: Tree) -> Iterator[str]:
    for read in facts.reads_in(addition):
        name, heeded = read.variable.strip(), _heeded(facts, read.variable)
        if read.key == "amount" and "RECORDS" in read.owners and "unit" not in heeded:
            yield (
                "This adds up counts and volumes, which are not the same quantity. "
                f"Ask for one {name}.unit, or return it as a column."
            )
        is_a_value = read.key in _VALUES and "Numeral" in read.owners
        leading_to = _relationships_at(facts, read.variable)
        if not is_a_value or "id" in heeded or leading_to & {"TERM", "TOTAL"}:
            continue
        heeded |= leading_to
        # To ask whether it is null is the very way to heed a modifier.
        heeded |= {"modifier"} & _keys_read(facts, read.variable)
        if "is_total" not in heeded:
            yield (
                "This adds up entries together with their totals, and so counts them twice. Ask "
                f"for NOT {name}.is_total, or add up the amount of RECORDS, which counts each once."
            )
        if lacking := [unlike for unlike in _LIKE_WITH_LIKE if heeded.isdisjoint(unlike.keys)]:
            faults = listed([unlike.fault for unlike in lacking], "and")
            cure = " AND ".join(unlike.cure.format(name) for unlike in lacking)
            yield f"This adds up {faults} with the rest. Ask for {cure}, or use RECORDS."


def _keys_read(facts: Facts, variable: str) -> set[str]:
    return {read.key for read in facts.reads_in(facts.statement) if read.variable == variable}


def _relationships_at(facts: Facts, variable: str) -> set[str]:
    steps = (step for step in facts.steps if variable in (name_of(step.start), name_of(step.end)))
    return {kind for step in steps for kind in facts.labels_of(step.relationship)}


def _heeded(facts: Facts, variable: str) -> set[str]:
    """The keys that choose or part its rows, and are not just counted or tested for null."""
    statement, keys = facts.statement, set[str]()
    idle = {
        test.parts[0].start if test.kind == "test" else test.last.start
        for test in statement.walk("test", "call")
        if test.parts and (test.kind == "test" or is_aggregate(test))
    }
    for lookup in statement.walk("property", outside=["order"]):
        if lookup.parts[0].value == variable and lookup.start not in idle:
            keys.add(lookup.last.value)
    elements = statement.walk("node", "relationship")
    for element in (element for element in elements if name_of(element) == variable):
        keys.update(
            entry["key"].value for properties in element.all("map") for entry in properties.parts
        )
    for read, operator, value in facts.conditions():
        is_of_both = (
            isinstance(value, list) and len(value) > 1 and {VOLUME, "volume"} & {*map(str, value)}
        )
        if read.variable == variable and operator == "IN" and is_of_both:
            keys.discard(read.key)
    return keys
