"""Named questions. Each is a file in `cypher/`, described by its leading comment:

    // A title
    //
    // What the answer means.
    //
    // @purpose The heading that the explorer lists it under
    // @param sign: sign = M288 -- What the parameter is for

    MATCH (s:Sign {id: $sign}) RETURN s.count AS times

The tests run it on both stores, so order its rows fully. A parameter's type is `int`, `float`,
`bool`, `text`, `sign`, `signs`, `tablet`, `ratio`, `rate`, `notation`, or choices such as
`entry|tablet`; `sign?` and `tablet?` may be empty. The comment may also have these tags:

- `@needs Tablet.provenience -- The cure` explains an empty answer.
- `@leads a b q` names the columns that a page shows first.
- `@opens NAME` links a row's counts to the question that lists their lines.

Two comments inside the query let it take a selection. `// @in AND n.tablet IN $selected` is Cypher
that is put in at that line. `// @found pairs: UNWIND $found AS c ...` takes the place of all above
it, and gets the rows that `found.py` has searched for again among the selected tablets.
"""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

from kb.analysis.names import ids
from kb.common.errors import KbError, NotFoundError
from kb.queries.parameters import Identify, Parameter

_PARAMETER = re.compile(r'@param (\w+): (\S+) = "?(.*?)"? -- (.+)')
_PURPOSE, _OPENS, _LEADS = "@purpose ", "@opens ", "@leads "
_NEEDS = re.compile(r"@needs (\w+)\.(\w+) -- (.+)")
_IN = re.compile(r"^// @in (.+)\n", re.M)
_FOUND = re.compile(r"^// @found (\w+): (.+)\n", re.M)
_LIMIT = Parameter("limit", "int", "", "The most rows")
_LEADING = ("multi-system-signs", "recurring-ratios", "sign-pairs", "concordance", "worth-checking")


class Need(NamedTuple):
    """A property that some node must have, or the question has no answer."""

    label: str
    property: str
    cure: str


class Question(NamedTuple):
    name: str
    title: str
    description: str
    parameters: tuple[Parameter, ...]
    cypher: str
    purpose: str  # the heading that it is listed under
    needs: tuple[Need, ...] = ()
    in_a_selection: str | None = None  # the Cypher for that, if it makes sense
    finds: str | None = None  # what that needs to have found again among the selected tablets
    opens: str | None = None  # the question that lists the lines behind its counts
    leads: tuple[str, ...] = ()  # the columns that answer it, if a page should fold the others

    def arguments(
        self, given: Mapping[str, object], identify: Identify = ids.canonical
    ) -> dict[str, Any]:
        """Any question may be given a limit."""
        known = {parameter.name: parameter for parameter in self.parameters}
        if unknown := sorted(given.keys() - {*known, "limit"}):
            raise KbError(
                f"There is no parameter '{unknown[0]}'. It takes {', '.join(known) or 'none'}."
            )
        if "limit" in given:
            known.setdefault("limit", _LIMIT)
        return {
            parameter.name: parameter.parse(given.get(parameter.name, parameter.default), identify)
            for parameter in known.values()
        }


def folder() -> Path:
    package = Path(__file__).parents[1]
    in_wheel = package / "cypher"
    return in_wheel if in_wheel.is_dir() else package.parent / "cypher"


@cache
def questions() -> dict[str, Question]:
    paths = (path for path in folder().glob("*.cypher") if path.stem != "schema")
    return dict(sorted((path.stem, _read(path)) for path in paths))


def by_purpose() -> dict[str, list[Question]]:
    groups = {"To begin with": [questions()[name] for name in _LEADING]}
    others = (q for q in questions().values() if q.name not in _LEADING)
    for question in sorted(others, key=lambda question: question.purpose):
        groups.setdefault(question.purpose, []).append(question)
    return groups


def find_question(name: str) -> Question:
    if name in questions():
        return questions()[name]
    near = get_close_matches(name, questions(), n=1)
    hint = f"Did you mean {near[0]}?" if near else "`kb ask` lists them."
    raise NotFoundError(f"There is no question '{name}'. {hint}")


def _read(path: Path) -> Question:
    lines = path.read_text(encoding="utf-8").splitlines()
    comment = [line[2:].strip() for line in takewhile(lambda line: line.startswith("//"), lines)]
    tags = [line for line in comment if line.startswith("@")]
    purposes = (tag.removeprefix(_PURPOSE) for tag in tags if tag.startswith(_PURPOSE))
    needs = [need for tag in tags if (need := _NEEDS.fullmatch(tag))]
    declared = [
        _PARAMETER.fullmatch(tag)
        for tag in tags
        if not tag.startswith((_PURPOSE, _OPENS, _LEADS, "@needs"))
    ]
    if not comment or None in declared:
        raise KbError(
            f"{path} needs a title comment, and '// @param name: type = default -- meaning'."
        )
    body = "\n".join(lines[len(comment) :]).strip()
    found, narrowed = _FOUND.search(body), _IN.sub(r"\1\n", body)
    if found:
        narrowed = f"{found[2]}\n{body[found.end() :]}"
    return Question(
        name=path.stem,
        title=comment[0],
        description=" ".join(line for line in comment[1:] if line and not line.startswith("@")),
        parameters=tuple(Parameter(*match.groups()) for match in declared if match),
        cypher=_FOUND.sub("", _IN.sub("", body)),
        purpose=next(purposes, "Other questions"),
        needs=tuple(Need(*need.groups()) for need in needs),
        in_a_selection=None if narrowed == body else narrowed,
        finds=found[1] if found else None,
        opens=next((tag.removeprefix(_OPENS) for tag in tags if tag.startswith(_OPENS)), None),
        leads=tuple(name for tag in tags if tag.startswith(_LEADS) for name in tag.split()[1:]),
    )
