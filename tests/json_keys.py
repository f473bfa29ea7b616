"""The keys of every kind of JSON answer. Run it on a release, with a store, to list that one's."""

import json
import re
import sys
from itertools import groupby
from operator import itemgetter

from tests.parts import explorer, run_kb

PAGES = [
    *("/", "/search?q=MDP", "/search?q=total", "/tablets", "/signs", "/sequences", "/ratios"),
    *("/tablet/P008791", "/tablet/P008185", "/tablet/P008389", "/tablet/P008004"),
    *("/tablet/P008844/table", "/tablet/P008283/table", "/numeral/P008014:6:num"),
    *("/numeral/P008760:8:num", "/sign/M288", "/sign/M036+1(N30D)", "/sign/M263~*", "/digit/N39B"),
    *("/sequence/M347 M371", "/concordance?signs=M124+*+M288", "/ratio/M056~f:M288:5/2", "/rates"),
    *("/rate/run:M288:1/2", "/findings", "/test?claim=M376+is+S", "/notes", "/values"),
    *("/questions", "/question/rates", "/console", "/dossiers", "/seal/PES0329"),
    *("/dossier?in=seal+PES0329&against=sign+M346", "/compare?tablet=P008294&tablet=P008389"),
    "/note?kind=label&target=P008014:6:num&text=D",
]
COMMANDS = [
    *(["show", each] for each in ("P008791", "P008014:6:num", "M288", "M347 M371", "PES0329")),
    *(["show", "P008844", "--table"], ["show", "N14"], ["status"], ["schema"], ["ask"]),
    *(["concordance", "M124 * M288"], ["dossier", "seal PES0329"], ["test", "M376 is S"]),
    *(["dossier", "seal PES0329", "--tablets"], ["compare", "P008294", "P008389"]),
    *(["try", "--assume", "M376 is S"], ["note", "list"], ["values", "list"]),
    ["show", "P008014", "--values", "mine"],
]
NOTES = [
    *(("comment", each, "A remark.") for each in ("P008791", "P008791:7", "M288", "PES0329")),
    *(("comment", each, "A remark.") for each in ("M347 M371", "P008014:6:num")),
    ("value", "M288", "na"),
]


def keys_in(value, path=""):
    """A key that is an id or a file's name is data, and stands as `*`."""
    if isinstance(value, list):
        for each in value:
            yield from keys_in(each, path)
    elif isinstance(value, dict):
        for key, each in value.items():
            is_a_name = re.fullmatch(r"[a-z][a-z_ BCDS]*", key) and not path.endswith("sources")
            yield (inner := f"{path}.{key if is_a_name else '*'}")
            yield from keys_in(each, inner)


def json_keys(db):
    """It adds notes to the store."""
    for note in NOTES:
        assert run_kb("note", "add", *note, "--db", db).returncode == 0
    found = set()
    with explorer(db, is_writable=True) as client:
        for path in PAGES:
            answer = client.get(f"{path}{'&' if '?' in path else '?'}format=json").json
            found.update((path, key) for key in keys_in(answer))
    for command in COMMANDS:
        answer = json.loads(run_kb(*command, "--db", db, "--format", "json").stdout)
        found.update((" ".join(command), key) for key in keys_in(answer))
    return found


if __name__ == "__main__":
    for name, found in groupby(sorted(json_keys(sys.argv[1])), itemgetter(0)):
        print(name, ", ".join(key for _, key in found), sep="\t")
