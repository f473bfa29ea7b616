"""The command that makes the same view as a page, for a citation that others can follow."""

import shlex

from flask import request

from kb.queries.questions import questions
from kb.web.links import this_page

_SHOWN = ("tablet", "numeral", "sign", "digit", "sequence", "ratio", "rate")


def command_of_this_page() -> str:
    """A view that only the explorer has is named by its path."""
    words = _arguments()
    return shlex.join(["kb", *words]) if words else f"kb serve, at {this_page()}"


def _arguments() -> list[str]:
    given = {name: value for name, value in request.args.items() if value and name != "done"}
    within = ["--in", given["in"]] if "in" in given else []
    match request.path.strip("/").split("/", 1), given:
        case ["tablet", name], _ if name.endswith("/table"):
            return ["show", name.removesuffix("/table"), "--table"]
        case [kind, name], _ if kind in _SHOWN and not given and not name.endswith("*"):
            return ["show", name]
        case ["seal", name], _ if not given:
            return ["dossier", f"seal {name}"]
        case ["dossier"], {"in": selection}:
            return ["dossier", selection, *_options(given, "against")]
        case ["test"], {"claim": claim}:
            return ["test", claim, *within]
        case ["test", "saved"], _:
            return ["test", "--saved"]
        case ["totals"], _:
            return ["totals", *_options(given, "by", "goods"), *within]
        case ["concordance"], {"signs": signs} if given.keys() <= {"signs", "sort", "in", "page"}:
            return ["concordance", signs, *_options(given, "sort"), *within]
        case ["compare"], {"tablet": _}:
            return ["compare", *request.args.getlist("tablet")]
        case ["question", name], _ if name in questions():
            named = (
                parameter.name
                for parameter in questions()[name].parameters
                if parameter.name in given
            )
            return [
                "ask",
                name,
                *(word for name in named for word in ("-p", f"{name}={given[name]}")),
                *within,
            ]
        case ["console"], {"q": cypher} if "parameters" not in given:
            return ["query", cypher, *(["--test"] if "test" in given else [])]
    return []


def _options(given: dict[str, str], *names: str) -> list[str]:
    return [word for name in names if name in given for word in (f"--{name}", given[name])]
