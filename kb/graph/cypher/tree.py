"""A parsed query."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from kb.common.errors import QueryError

Edit = tuple[int, int, str]  # a start, an end, and what takes the place of the text between them

ADDING = ("sum", "avg", "stdev", "stdevp", "percentilecont", "percentiledisc")
AGGREGATES = (*ADDING, "count", "collect", "min", "max")


@dataclass(frozen=True)
class Tree:
    """Two trees are equal if they differ only in spacing, comments and the case of keywords."""

    kind: str  # a rule or keyword of grammar.peg, or a kind that operators.py makes
    value: str = ""  # a name without its backticks, an operator or a literal
    parts: tuple["Tree", ...] = ()
    source: str = field(default="", compare=False, repr=False)
    start: int = field(default=0, compare=False)
    end: int = field(default=0, compare=False)

    @property
    def text(self) -> str:
        return self.source[self.start : self.end]

    def all(self, *kinds: str) -> list["Tree"]:
        return [part for part in self.parts if part.kind in kinds]

    def get(self, *kinds: str) -> "Tree | None":
        return next((part for part in self.parts if part.kind in kinds), None)

    def __getitem__(self, kind: str) -> "Tree":
        return self.all(kind)[0]

    @property
    def last(self) -> "Tree":
        return self.parts[-1]

    def walk(self, *kinds: str, outside: Collection[str] = ()) -> Iterator["Tree"]:
        """This and every tree in it of these kinds, in the order written."""
        pending = [self]
        while pending:
            tree = pending.pop()
            if tree.kind in kinds:
                yield tree
            if tree.kind not in outside:
                pending += reversed(tree.parts)

    def variables(self) -> set[str]:
        return {variable.value for variable in self.walk("variable")}

    def error(self, cause: str, cure: str) -> QueryError:
        return QueryError(f"{cause} ({place(self.source, self.start)}). {cure}")


def place(source: str, offset: int) -> str:
    lines = source[:offset].split("\n")
    return f"line {len(lines)}, column {len(lines[-1]) + 1}"


def edited(cypher: str, *edits: Edit) -> str:
    ordered = sorted(edits, key=lambda edit: edit[:2])
    for start, end, text in reversed(ordered):
        cypher = cypher[:start] + text + cypher[end:]
    return cypher


def quoted(name: str) -> str:
    """`name` as a query must write it."""
    return name if name.isascii() and name.isidentifier() else f"`{name.replace('`', '``')}`"


def called(call: Tree) -> str:
    """The name of a function or procedure, in lower case."""
    return call["dotted"].value


def is_aggregate(tree: Tree) -> bool:
    return tree.kind == "count_all" or (tree.kind == "call" and called(tree) in AGGREGATES)


def keyword(tree: Tree, word: str) -> str:
    """The word and a space if `tree` has it, as in `OPTIONAL MATCH`, and otherwise nothing."""
    return f"{word} " if tree.get(word) else ""
