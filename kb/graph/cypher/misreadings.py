"""Will the answer to this query be taken for more than it is?

A query can run without error and still mislead. The commonest case adds up things that are not
alike. Each warning names the fault and its cure:

>>> query = "MATCH (n:Numeral {measure: 'volume', decided: true}) RETURN sum(n.value)"
>>> for warning in wrong_additions(Facts(parse(query), {})):
...     print(warning.partition(". ")[0])
This adds up entries together with their totals, and so counts them twice
This adds up marks on edges, marginal systems and amounts that have lost digits with the rest

A query that filters or groups by a property shows that its author knows of the difference. This
one asks for a `measure` and for `decided` values, so neither draws a warning.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from kb.analysis.numerals.systems import SYSTEM_IDS, VOLUME, listed
from kb.graph.cypher.arrows import wrong_arrows
from kb.graph.cypher.columns import returned
from kb.graph.cypher.comparisons import Contents, wrong_comparisons
from kb.graph.cypher.facts import Facts, Read, inline_properties, name_of
from kb.graph.cypher.numbers import lost_fractions, numbers_as_text
from kb.graph.cypher.parsing import parse, parse_if_possible
from kb.graph.cypher.tree import ADDING, Tree, called, is_aggregate


class _Oddity(NamedTuple):
    """A kind of numeral that a sum should not take in unawares."""

    name: str
    shown_by: tuple[str, ...]  # the properties and relationships that tell it from the rest
    cure: str


_VALUES = ("value", *(f"value_{system}" for system in SYSTEM_IDS))
_ODDITIES = (
    _Oddity("marks on edges", ("role", "goods", "AMOUNT_OF"), "{}.role <> 'edge'"),
    _Oddity("marginal systems", ("modifier",), "{}.modifier IS NULL"),
    _Oddity("amounts that have lost digits", ("damage",), "{}.damage = 'none'"),
)


def misreadings(cypher: str, parameters: Mapping[str, Any], contents: Contents) -> list[str]:
    """Every warning about a query, each once."""
    statement = parse_if_possible(cypher)
    if not statement:
        return []
    facts = Facts(statement, parameters)
    warnings = [
        *wrong_arrows(facts),
        *wrong_comparisons(facts, contents),
        *lost_fractions(facts),
        *numbers_as_text(facts),
        *wrong_additions(facts),
    ]
    return list(dict.fromkeys(warnings))


def wrong_additions(facts: Facts) -> Iterator[str]:
    for addition in _additions(facts):
        yield from _mixed_values(facts, addition, "adds up")
        for read in facts.reads_in(addition):
            if read.key == "amount" and "RECORDS" in read.owners:
                yield from _mixed_units(facts, read.variable)
            elif read.key in _VALUES and "Numeral" in read.owners:
                yield from _unwanted_numerals(facts, read.variable)


def doubts_about(cypher: str, columns: Sequence[str]) -> list[str]:
    """What a statistical test of these columns would get wrong."""
    facts = Facts(parse(cypher), {})
    warnings: list[str] = []
    for branch in facts.statement["query"].all("branch"):
        for name, column in returned(branch).items():
            if name in columns:
                warnings += _circular_column(facts, name, column)
            if name == "value":
                warnings += _mixed_values(facts, column, "compares")
    for kind in ("AMOUNT_OF", "RECORDS"):
        if any(kind in facts.labels_of(step.relationship) for step in facts.steps):
            warnings.append(_of_goods(f"{kind} leads to goods, which"))
    return list(dict.fromkeys(warnings))


def _circular_column(facts: Facts, name: str, column: Tree) -> Iterator[str]:
    """A test of what the model inferred may only find again what the model was taught."""
    reads = list(facts.reads_in(column))
    if any(read.key.startswith(("goods", "holder")) for read in reads):
        yield _of_goods(f"The column {name} comes from goods or holders, which")
        return
    for read in reads:
        if _is_inferred(read) and not _is_certain(facts, read.variable):
            yield (
                f"The column {name} comes from the inferred property {read.key}, and the model may "
                "have learnt the very link that is being tested. For labels that the digits "
                "alone decide, ask for basis = 'notation'."
            )
            return


def _of_goods(opening: str) -> str:
    return (
        f"{opening} are inferred from the signs, totals and measures of the same tablet. The "
        "model may have learnt the very link that is being tested. For the sign that is written "
        "just before a numeral, ask for its object."
    )


def _is_inferred(read: Read) -> bool:
    return "Feature" in read.owners or any(declared.is_inferred for declared in read.declared)


def _is_certain(facts: Facts, variable: str) -> bool:
    """Whether the query keeps to the numerals that their digits decide."""
    return any(
        (read.variable, read.key) == (variable, "basis")
        and (operator, value) in (("=", "notation"), ("IN", ["notation"]))
        for read, operator, value in facts.conditions()
    )


def _additions(facts: Facts) -> Iterator[Tree]:
    """Calls such as `sum(…)`, each `reduce` that adds, and each `+` between two properties."""
    statement = facts.statement
    for call in statement.walk("call"):
        if called(call) in ADDING:
            yield call
    for loop in statement.walk("reduce"):
        if any(operation.value == "+" for operation in loop.last.walk("binary")):
            yield loop
    for operation in statement.walk("binary"):
        if operation.value == "+" and all(map(facts.read, operation.parts)):
            yield operation


def _mixed_values(facts: Facts, tree: Tree, does: str) -> Iterator[str]:
    for read in facts.reads_in(tree):
        if read.key != "value" or "Numeral" not in read.owners:
            continue
        name = read.variable.strip()
        filters = _filters_on(facts, read.variable)
        if filters.isdisjoint(("measure", "system")):
            yield (
                f"This {does} counts and volumes, which are not the same quantity. "
                f"Ask for one {name}.measure, or return it as a column."
            )
        asks_for_decided = bool(filters & {"decided", "value_confidence"})
        if not asks_for_decided and not _is_certain(facts, read.variable):
            yield f"This {does} undecided values, which are guesses. Ask for {name}.decided."


def _mixed_units(facts: Facts, variable: str) -> Iterator[str]:
    if "unit" not in _filters_on(facts, variable):
        yield (
            "This adds up counts and volumes, which are not the same quantity. "
            f"Ask for one {variable.strip()}.unit, or return it as a column."
        )


def _unwanted_numerals(facts: Facts, variable: str) -> Iterator[str]:
    """Totals and oddities, unless the query picks its numerals by id or from one sum."""
    name = variable.strip()
    filters = _filters_on(facts, variable)
    relationships = _relationships_at(facts, variable)
    if "id" in filters or relationships & {"TERM", "TOTAL"}:
        return
    filters |= relationships
    if "modifier" in _properties_read(facts, variable):  # even a test for null filters by it
        filters.add("modifier")
    if "is_total" not in filters:
        yield (
            "This adds up entries together with their totals, and so counts them twice. Ask "
            f"for NOT {name}.is_total, or add up the amount of RECORDS, which counts each once."
        )
    let_in = [oddity for oddity in _ODDITIES if filters.isdisjoint(oddity.shown_by)]
    if let_in:
        oddities = listed([oddity.name for oddity in let_in], "and")
        cure = " AND ".join(oddity.cure.format(name) for oddity in let_in)
        yield f"This adds up {oddities} with the rest. Ask for {cure}, or use RECORDS."


def _properties_read(facts: Facts, variable: str) -> set[str]:
    return {read.key for read in facts.reads_in(facts.statement) if read.variable == variable}


def _relationships_at(facts: Facts, variable: str) -> set[str]:
    steps = (step for step in facts.steps if variable in (name_of(step.start), name_of(step.end)))
    return {kind for step in steps for kind in facts.labels_of(step.relationship)}


def _filters_on(facts: Facts, variable: str) -> set[str]:
    """The properties of a variable by which the query filters or groups its rows."""
    statement = facts.statement
    filters = set()
    # To count a property, to sort by it or to test it for null separates nothing.
    tested = {test.parts[0].start for test in statement.walk("test") if test.parts}
    counted = {
        call.last.start for call in statement.walk("call") if call.parts and is_aggregate(call)
    }
    for lookup in statement.walk("property", outside=["order"]):
        if lookup.parts[0].value == variable and lookup.start not in tested | counted:
            filters.add(lookup.last.value)
    for element in statement.walk("node", "relationship"):
        if name_of(element) == variable:
            filters.update(entry["key"].value for entry in inline_properties(element))
    for read, operator, value in facts.conditions():
        if read.variable == variable and operator == "IN" and _has_volumes_and_more(value):
            filters.discard(read.key)
    return filters


def _has_volumes_and_more(value: Any) -> bool:
    """As `['C', 'S']` has, which still lets both measures in."""
    if not isinstance(value, list):
        return False
    return len(value) > 1 and (VOLUME in value or "volume" in value)
