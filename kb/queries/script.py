"""Several statements, with comments and `:param`, as cypher-shell takes them."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from kb.common.errors import KbError
from kb.graph.cypher.guard import TIMES_AND_POINTS
from kb.graph.cypher.parsing import parse_command, parse_script
from kb.graph.cypher.tree import Tree, called
from kb.graph.results import Result
from kb.queries.advice import answer_with_advice
from kb.queries.reader import Reader


def is_empty(text: str) -> bool:
    return not parse_script(text).parts


def is_complete(text: str) -> bool:
    return not (is_empty(text) or parse_script(text).get("unfinished"))


class Script:
    """Keeps its parameters from one text to the next. `test` answers `:test`, or every query."""

    def __init__(
        self,
        read: Callable[[], Reader],
        parameters: Mapping[str, Any],
        write: bool,
        test: Callable[[Reader, str, Mapping[str, Any]], Result],
        tests_all: bool = False,
    ) -> None:
        self._read, self._write, self._test, self._tests_all = read, write, test, tests_all
        self._latest = ""
        self._parameters = dict(parameters)
        self._from_outside = set(parameters)
        self.has_ended = False

    def run(self, text: str) -> Iterator[Result]:
        """Stops at the first error. With a command that is not understood, nothing is run."""
        steps = [
            parse_command(_in_place(part)) if part.kind == "command" else part
            for part in parse_script(text).parts
        ]
        for step in steps:
            reader = self._read()
            if step.get("EXIT", "QUIT"):
                self.has_ended = True
                return
            if step.kind != "known_command":
                self._latest = _in_place(step)
                yield self._answer(reader, self._tests_all)
            elif step.get("TEST"):
                yield self._answer(reader, is_tested=True)
            elif step.get("CLEAR"):
                self._parameters.clear()
            elif settings := step.get("setting", "map"):
                self._set(reader, settings.all("entry") if settings.kind == "map" else [settings])
            else:
                rows = [{"name": name, "value": value} for name, value in self._parameters.items()]
                yield Result(["name", "value"], rows)

    def _answer(self, reader: Reader, is_tested: bool) -> Result:
        if not self._latest:
            raise KbError("`:test` tests the last query, and there has been none. Run one first.")
        if is_tested:
            return self._test(reader, self._latest, self._parameters)
        return answer_with_advice(reader, self._latest, self._parameters, self._write)

    def _set(self, reader: Reader, settings: list[Tree]) -> None:
        for setting in settings:
            name, value = setting["key"].value, setting.last
            if any(
                called(call).partition(".")[0] in TIMES_AND_POINTS for call in value.walk("call")
            ):
                raise value.error(
                    "A parameter cannot hold a time or a point", "Convert its text in the query."
                )
            [row] = reader.run(f"RETURN {value.text} AS value", self._parameters).rows
            if name in self._from_outside:
                reader.remarks.add(f"`:param {name}` replaces the value given with -p.")
                self._from_outside.remove(name)
            self._parameters[name] = row["value"]


def _in_place(part: Tree) -> str:
    """Its text alone, at the line and column that an error should name."""
    *lines, indent = part.source[: part.start].split("\n")
    return "\n" * len(lines) + " " * len(indent) + part.text
