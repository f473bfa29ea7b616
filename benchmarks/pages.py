"""The explorer's pages: one client for latency, then twenty at once for errors."""

import random
import re
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import cycle, pairwise
from statistics import quantiles

import httpx

import kb
from benchmarks.measuring import KB, Run, seconds_of

_EACH = 100
_OF_THE_REST = 10
_CLIENTS = 20
_LISTS = [
    *("/", "/tablets", "/tablets?system=S&sort=lines", "/signs", "/signs?by=family", "/findings"),
    *("/digit/N01", "/ratios", "/rates", "/search?q=MDP+17"),
    *("/sequences", "/dossiers", "/dossier?in=header+M157", "/values", "/sign/M263~*"),
    "/concordance?signs=M124+*+M288",
]


@contextmanager
def _explorer(store: str) -> Iterator[httpx.Client]:
    command = [*KB, "serve", "--no-browser", "--port", "0", "--db", store]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            printed = server.stdout.readline().strip()
            address = printed.partition("/?")[0]
            options = {"timeout": 120, "trust_env": False, "headers": {"Origin": address}}
            with httpx.Client(base_url=address, **options) as client:
                client.get(printed)  # which leaves the key as a cookie
                yield client
        finally:
            server.terminate()


@contextmanager
def label_saver(store: str) -> Iterator[Callable[[], Run]]:
    """As a browser does it: from Save, after a preview, to the page with the new labels."""
    systems = cycle("SBD")

    def save() -> Run:
        note = {"kind": "label", "target": "P008014:6:num", "text": next(systems)}
        token = re.search('name="token" value="(.+?)"', client.get("/note", params=note).text)[1]
        start = time.perf_counter()
        client.post(
            "/notes", data=note | {"token": token}, follow_redirects=True
        ).raise_for_status()
        return Run(time.perf_counter() - start, 0, "")

    with _explorer(store) as client:
        yield save


def page_times(store: str) -> dict[str, object]:
    with kb.open(store) as base:
        tablets = list(
            base.query(
                "MATCH (e:Entry) RETURN e.tablet AS id, count(*) AS n ORDER BY n DESC, id"
            ).id
        )
        signs = list(base.query("MATCH (s:Sign) RETURN s.id AS id ORDER BY s.count DESC, id").id)
        sequences = list(base.ask("recurring-sequences", limit=_OF_THE_REST).sequence)
        seals = list(base.ask("seals", limit=_OF_THE_REST).seal)
    chance = random.Random(0)
    # The five largest of each kind are always in: they are the ones that people open.
    tablets, signs = ([*ids[:5], *chance.sample(ids[5:], _EACH - 5)] for ids in (tablets, signs))
    paths = [
        *(f"/tablet/{each}" for each in tablets),
        *(f"/sign/{each}" for each in signs),
        *(f"/sequence/{each}" for each in sequences),
        *(f"/seal/{each}" for each in seals),
        *(f"/dossier?in=cluster+{number + 1}" for number in range(_OF_THE_REST)),
        *(f"/print?in={each}" for each in tablets[-_OF_THE_REST:]),
        *(f"/compare?tablet={a}&tablet={b}" for a, b in pairwise(tablets[-_OF_THE_REST:])),
        *_LISTS,
    ]
    with _explorer(store) as client:
        with ThreadPoolExecutor(_CLIENTS) as clients:
            mixed = [*paths, *["/question/sign-systems"] * _CLIENTS]
            answers = list(clients.map(client.get, chance.sample(mixed, len(mixed))))
        times = [1000 * seconds_of(lambda path=path: client.get(path)) for path in paths]
    return {
        "median ms": round(quantiles(times, n=2)[0]),
        "95th percentile ms": round(quantiles(times, n=20)[-1]),
        "slowest ms": round(max(times)),
        "slowest page": paths[times.index(max(times))],
        f"errors with {_CLIENTS} clients": sum(answer.status_code != 200 for answer in answers),
    }
