"""Narrowing a query to what its tablets surely say, before it is tested.

An editor may have restored or queried a reading because of the very pattern that is tested. A
scholar may have corrected one for the same reason.
"""

from collections.abc import Iterator

from kb.graph.cypher.facts import Facts, name_of, written_labels
from kb.graph.cypher.parsing import parse
from kb.graph.cypher.tree import Edit, Tree, edited, quoted

DOUBTFUL = "kb_doubtful"  # a parameter: a map whose keys are the ids of nodes to leave out

_FLAGS = {"HAS_SIGN": ("restored", "uncertain"), "Numeral": ("restored", "uncertain", "corrected")}
# The properties and relationships that name a line's signs, and say nothing of their flags.
_NAMING_SIGNS = {
    "Numeral": {"object", "COUNTS"},
    "Entry": {"sequence", "text", "HAS_SEQUENCE"},
    "Tablet": {"header"},
}


def only_sure(cypher: str, has_corrections: bool = False) -> str:
    """A flag that the query itself uses is left to it."""
    facts, edits, seen = Facts(parse(cypher), {}), list[Edit](), set[str]()
    for element in facts.statement.walk("node", "relationship"):
        if (name := name_of(element)) not in seen and not element.get("hops"):
            edits += _narrowed(facts, element, has_corrections)
        seen.add(name)
    return edited(cypher, *edits)


def _narrowed(facts: Facts, element: Tree, has_corrections: bool) -> Iterator[Edit]:
    owners, used = facts.owners_of(name_of(element)), _used(facts, element)
    declared = _FLAGS.get(min(owners), ()) if len(owners) == 1 else ()
    if flags := [name for name in declared if name not in used]:
        yield _with_entries(element, ", ".join(f"{flag}: false" for flag in flags))
    if not _may_be_named(facts, element):
        return
    name = quoted(name_of(element).strip())
    if any(used & _NAMING_SIGNS.get(owner, set()) for owner in owners):
        yield from _only_if(element, name, f"${DOUBTFUL}[{name}.id] IS NULL")
    elif has_corrections and "Entry" in owners and "HAS_SIGN" in used:
        yield from _only_if(element, name, f"{name}.correction IS NULL")


def _used(facts: Facts, element: Tree) -> set[str]:
    """The keys of its properties that the query reads, and the types of its relationships."""
    name = name_of(element)
    reads = [
        *facts.reads_in(facts.statement),
        *(condition.read for condition in facts.conditions()),
    ]
    steps = (step for step in facts.steps if name in (name_of(step.start), name_of(step.end)))
    types = {label for step in steps for label in written_labels(step.relationship)}
    return types | {read.key for read in reads if read.variable == name}


def _may_be_named(facts: Facts, node: Tree) -> bool:
    """A pattern that is itself a condition may not bring in a variable."""
    owners = facts.statement.walk("path", "pattern_comprehension")
    patterns = (owner.get("chain") or owner for owner in owners)
    return any(node is part for pattern in patterns for part in pattern.parts)


def _with_entries(element: Tree, entries: str) -> Edit:
    if given := element.get("map"):
        return given.start + 1, given.start + 1, entries + (", " if given.parts else "")
    before = element.all("variable", "labels")
    offset = before[-1].end if before else element.start + 1
    return offset, offset, f" {{{entries}}}"


def _only_if(node: Tree, name: str, test: str) -> Iterator[Edit]:
    if not node.get("variable"):
        yield node.start, node.start + 1, f"({name}"
    if where := node.get("where"):
        yield where.last.start, where.last.start, f"{test} AND ("
        yield where.end, where.end, ")"
    else:
        yield node.end - 1, node.end - 1, f" WHERE {test}"
