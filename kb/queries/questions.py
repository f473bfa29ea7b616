"""Named questions: one `.cypher` file each, described by its leading comment."""

import math
import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

from kb.errors import KbError, NotFoundError
from loaders.atf import names
from loaders.atf.typography import plain

EVERY_ROW = 2**31 - 1  # the highest limit
_PARAMETER = re.compile(r'@param (\w+): (\S+) = "?(.*?)"? -- (.+)')
_PURPOSE = "@purpose "
_TRUTH = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "0": False}
_EXPECTED = {
    "int": "a whole number from 0 up",
    "float": "a number such as 0.9",
    "bool": "true or false",
    "sign": "a sign such as M056~f",
    "sign?": "a sign such as M056~f, or nothing",
    "tablet": "a tablet such as P008791",
    "tablet?": "a tablet such as P008791, or nothing",
    "signs": "signs such as 'M124 * M288', where * is any sign",
}


class Parameter(NamedTuple):
    name: str
    type: str  # text, a key of `_EXPECTED`, or choices such as `entry|tablet`
    default: str
    description: str

    @property
    def choices(self) -> list[str]:
        return self.type.split("|") if "|" in self.type else []

    def parse(self, given: object) -> Any:
        text = plain(str(given)).strip()
        try:
            value = self._convert(text)
        except ValueError:
            value = None
        if value is None:
            expected = _EXPECTED.get(self.type) or f"one of {', '.join(self.choices)}"
            raise KbError(f"{self.name}={text[:40]} will not do. Give {expected}.")
        return value

    def _convert(self, text: str) -> Any:
        match self.type:
            case "int":
                return int(text) if 0 <= int(text) <= EVERY_ROW else None
            case "float":
                return float(text) if math.isfinite(float(text)) else None
            case "bool":
                return _TRUTH.get(text.lower())
            case "sign":
                return names.sign(text)
            case "signs":
                return sign_pattern(text)
            case "sign?":
                return text and names.sign(text)
            case "tablet":
                return names.tablet_id(text)
            case "tablet?":
                return text and names.tablet_id(text)
            case "text":
                return text
        return next((each for each in self.choices if each.lower() == text.lower()), None)


def sign_pattern(text: str) -> str | None:
    """A sequence of signs with wildcards, spelt as the graph spells it."""
    words = []
    for word in text.split():
        sign = word if word == "*" else names.sign(word.removesuffix("~*"))
        if sign is None:
            return None
        words.append(f"{names.base(sign)}~*" if word.endswith("~*") else sign)
    return " ".join(words) if set(words) - {"*"} else None


class Question(NamedTuple):
    name: str
    title: str
    description: str
    parameters: tuple[Parameter, ...]
    cypher: str
    purpose: str  # the heading that it is listed under

    def arguments(self, given: Mapping[str, object]) -> dict[str, Any]:
        known = [parameter.name for parameter in self.parameters]
        if unknown := sorted(given.keys() - set(known)):
            raise KbError(
                f"There is no parameter '{unknown[0]}'. It takes {', '.join(known) or 'none'}."
            )
        return {
            each.name: each.parse(given.get(each.name, each.default)) for each in self.parameters
        }


def folder() -> Path:
    package = Path(__file__).parents[1]
    in_wheel = package / "cypher"
    return in_wheel if in_wheel.is_dir() else package.parent / "cypher"


@cache
def questions() -> dict[str, Question]:
    paths = sorted(folder().glob("*.cypher"), key=lambda path: path.stem)
    return {path.stem: _read(path) for path in paths if path.stem != "schema"}


def by_purpose() -> dict[str, list[Question]]:
    groups: dict[str, list[Question]] = {}
    for each in sorted(questions().values(), key=lambda each: each.purpose):
        groups.setdefault(each.purpose, []).append(each)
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
    declared = [_PARAMETER.fullmatch(tag) for tag in tags if not tag.startswith(_PURPOSE)]
    if not comment or None in declared:
        raise KbError(
            f"{path} needs a title comment, and '// @param name: type = default -- meaning'."
        )
    return Question(
        name=path.stem,
        title=comment[0],
        description=" ".join(line for line in comment[1:] if line and not line.startswith("@")),
        parameters=tuple(Parameter(*match.groups()) for match in declared if match),
        cypher="\n".join(lines[len(comment) :]).strip(),
        purpose=next(purposes, "Other questions"),
    )
