"""Answering a named question, of a whole store or of a selection."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from kb.common.errors import KbError
from kb.graph.results import Limits, Result
from kb.graph.tables import Row
from kb.queries.questions import Question, find_question
from kb.queries.reader import Reader
from kb.queries.selecting import Selected, select
from loaders.wording import some


class Asked(NamedTuple):
    question: Question
    arguments: dict[str, Any]
    selected: Selected | None

    @classmethod
    def of(
        cls, reader: Reader, question: Question, given: Mapping[str, object], selection: str | None
    ) -> "Asked":
        arguments = question.arguments(given, reader.identify)
        if selection is not None and not question.in_a_selection:
            raise KbError(
                f"{question.name} is about what was learnt from the whole corpus, so it takes no "
                "selection. Ask it without one."
            )
        return cls(question, arguments, None if selection is None else select(reader, selection))

    def answer(self, reader: Reader, limits: Limits | None = None) -> Result:
        question, arguments, selected = self
        cypher, more = question.cypher, dict[str, Any]()
        if selected and question.in_a_selection:
            cypher, more["selected"] = question.in_a_selection, sorted(selected.tablets)
        if selected and question.finds:
            from kb.queries.found import found_among  # slow to import

            more = {"found": found_among(reader, question.finds, selected.tablets)}
        if "limit" in arguments and "$limit" not in cypher:
            cypher += "\nLIMIT $limit"
        result = reader.run(cypher, arguments | more, limits=limits)
        if selected and "claim" in result.columns:
            for row in result.rows:
                row["claim"] += f", in {selected.text}"
        reader.remarks.add(*self._remarks_on(reader, result))
        return result

    def _remarks_on(self, reader: Reader, result: Result) -> list[str]:
        """Why an answer is empty, or shorter than it looks."""
        question, arguments, selected = self
        if result.rows:
            cut = f"The limit is {some(len(result.rows), 'row')}, so there may be more. Raise it."
            return [cut] if len(result.rows) == arguments.get("limit") else []
        named = [
            word.removesuffix("~*").removesuffix("+*")
            for parameter in question.parameters
            if parameter.type.startswith(("sign", "tablet", "ratio", "rate"))
            for word in arguments[parameter.name].split()
            if word != "*"
        ]
        absent = [f"{name} is not in this store." for name in named if not reader.has(name)]
        lacking = [
            cure
            for label, name, cure in question.needs
            if not reader.rows(f"MATCH (n:{label}) WHERE n.{name} IS NOT NULL RETURN n.id LIMIT 1")
        ]
        asked = ", ".join(
            f"{name}={value}"
            for name, value in arguments.items()
            if name != "limit" and value != ""
        )
        where = f"'{selected.text}'" if selected else "this store"
        return [*absent, *lacking] or [f"Nothing in {where} matches {asked or 'the question'}."]


def ask(
    reader: Reader, question: Question, given: Mapping[str, object], selection: str | None = None
) -> Result:
    return Asked.of(reader, question, given, selection).answer(reader)


def answer(reader: Reader, question: str, **given: object) -> list[Row]:
    """For our own use, so with no remarks."""
    asked = find_question(question)
    return reader.run(asked.cypher, asked.arguments(given)).rows
