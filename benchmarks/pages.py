"""The explorer's pages: one client for latency, then twenty at once for errors."""

import random
import subprocess
from concurrent.futures import ThreadPoolExecutor
from statistics import quantiles

import httpx

import kb
from benchmarks.measuring import KB, seconds_of

_EACH = 100
_CLIENTS = 20
_LISTS = [
    *("/", "/tablets", "/tablets?system=S&sort=lines", "/signs", "/signs?by=family", "/findings"),
    *("/digit/N01", "/ratios", "/rates", "/search?q=MDP+17"),
]


def page_times(store: str) -> dict[str, object]:
    with kb.open(store) as base:
        tablets = list(
            base.query(
                "MATCH (e:Entry) RETURN e.tablet AS id, count(*) AS n ORDER BY n DESC, id"
            ).id
        )
        signs = list(base.query("MATCH (s:Sign) RETURN s.id AS id ORDER BY s.count DESC, id").id)
    chance = random.Random(0)
    # The five largest of each kind are always in: they are the ones that people open.
    paths = [
        f"/{kind}/{each}"
        for kind, ids in (("tablet", tablets), ("sign", signs))
        for each in (*ids[:5], *chance.sample(ids[5:], _EACH - 5))
    ] + _LISTS
    command = [*KB, "serve", "--no-browser", "--port", "0", "--db", store]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            with httpx.Client(
                base_url=server.stdout.readline().strip(), timeout=120, trust_env=False
            ) as client:
                with ThreadPoolExecutor(_CLIENTS) as clients:
                    mixed = [*paths, *["/question/sign-systems"] * _CLIENTS]
                    answers = list(clients.map(client.get, chance.sample(mixed, len(mixed))))
                times = [1000 * seconds_of(lambda path=path: client.get(path)) for path in paths]
        finally:
            server.terminate()
    return {
        "median ms": round(quantiles(times, n=2)[0]),
        "95th percentile ms": round(quantiles(times, n=20)[-1]),
        "slowest ms": round(max(times)),
        f"errors with {_CLIENTS} clients": sum(answer.status_code != 200 for answer in answers),
    }
