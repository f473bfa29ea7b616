"""A real Neo4j, started as a user would start it."""

import shutil
from contextlib import closing, contextmanager

from kb.graph.stores.opening import open_store
from kb.graph.stores.server.local import LocalServer
from tests.parts import cypher, free_port, run_kb


class Server:
    def __init__(self, home):
        self.local, self.env = LocalServer(home), {"KB_NEO4J_HOME": str(home)}
        self._port = free_port()

    def start(self, *options):
        started = run_kb("neo4j", "start", "--port", self._port, *options, env=self.env)
        assert started.returncode == 0, started.stderr
        self.address, self.said = started.stdout.strip(), started.stderr
        self.address_with_password = self.local.address_with_password

    def stop(self):
        run_kb("neo4j", "stop", env=self.env)

    def start_afresh(self, *options):
        """As on its first day, but for its password."""
        self.stop()
        for each in ("databases", "transactions"):
            shutil.rmtree(self.local.home / "data" / each)
        with closing(open_store(self.address_with_password)) as store:
            shutil.rmtree(store.cache_folder, ignore_errors=True)
        self.start(*options)

    def emptied(self):
        cypher(self.address_with_password, "MATCH (n) DETACH DELETE n", write=True)
        return self.address_with_password


@contextmanager
def neo4j_server(home, *options):
    server = Server(home)
    try:
        server.start(*options)
        yield server
    finally:
        server.stop()
