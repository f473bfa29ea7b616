"""Every kind of page, from a running explorer."""

import re
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from urllib.parse import quote, urlencode

import httpx

from benchmarks.measuring import KB, Measure, Run, timed
from benchmarks.subjects import QUERY, Subjects
from kb.queries.questions import Question, questions

_CLIENTS = 20
_LISTS = (
    *("/", "/tablets", "/signs", "/sequences", "/findings", "/ratios", "/rates", "/dossiers"),
    *("/totals", "/questions", "/values", "/notes"),
)


@contextmanager
def explorer(store: str) -> Iterator[httpx.Client]:
    command = [*KB, "serve", "--no-browser", "--port", "0", "--db", store]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            printed = server.stdout.readline().strip()
            address = printed.partition("/?")[0]
            options = {"timeout": 600, "trust_env": False, "headers": {"Origin": address}}
            with httpx.Client(base_url=address, follow_redirects=True, **options) as client:
                client.get(printed)  # which leaves the key as a cookie
                yield client
        finally:
            server.terminate()


def addresses(of: Subjects) -> dict[str, str]:
    """By kind, the page about the largest subject."""
    sign, tablet, numeral = of.signs[0], of.tablets[0], of.numeral(0)
    named = {
        "/tablet": tablet,
        "/sign": sign,
        "/numeral": numeral,
        "/digit": "N01",
        "/sequence": of.sequence,
        "/ratio": of.ratio,
        "/rate": of.rate,
        "/seal": of.seal,
    }
    asked = {
        "/search": {"q": tablet[:5]},
        "/concordance": {"signs": f"* {sign}"},
        "/dossier": {"in": f"sign {sign}"},
        "/compare": {"tablet": of.tablets[:2]},
        "/print": {"in": tablet},
        "/totals/lines": of.total,
        "/test": {"claim": of.claim(0)},
        "/try": {"assume": f"{sign} is S"},
        "/note": {"kind": "label", "target": numeral, "text": "D"},
        "/console": {"q": QUERY},
    }
    for name, question in questions().items():
        asked[f"/question/{name}"] = _arguments(question, of)
    return {
        **{path: path for path in (*_LISTS, "/test/saved")},
        **{path: f"{path}/{quote(name)}" for path, name in named.items() if name},
        **({"/tablet/table": f"/tablet/{of.grouped}/table"} if of.grouped else {}),
        **{path: f"{path}?{urlencode(given, doseq=True)}" for path, given in asked.items()},
    }


def _arguments(question: Question, of: Subjects) -> dict[str, str]:
    by_type = {"sign": of.signs[0], "signs": of.signs[0], "tablet": of.tablets[0]}
    by_type |= {"ratio": of.ratio, "rate": of.rate}
    return {p.name: by_type[p.type] for p in question.parameters if by_type.get(p.type)}


def pages(client: httpx.Client, of: Subjects) -> Iterator[tuple[str, Measure]]:
    def get(address: str) -> httpx.Response:
        return client.get(address).raise_for_status()

    def all_at_once(turn: int) -> Run:
        with ThreadPoolExecutor(_CLIENTS) as clients:
            opened = (f"/tablet/{tablet}" for tablet in of.tablets[:_CLIENTS])
            return timed(lambda: list(clients.map(get, opened)))

    def save_a_label(turn: int) -> Run:
        """As a browser does it: from Save, after a preview, to the page with the new labels."""
        note = {"kind": "label", "target": of.numeral(turn + 30), "text": "D"}
        note["token"] = re.search(
            'name="token" value="(.+?)"', get(f"/note?{urlencode(note)}").text
        )[1]
        return timed(lambda: client.post("/notes", data=note).raise_for_status())

    for kind, address in addresses(of).items():
        yield f"page {kind}", lambda turn, address=address: timed(lambda: get(address))
    yield f"page /tablet, {_CLIENTS} at once", all_at_once
    yield "page /notes, saving a label", save_a_label
