"""A real Neo4j, started as a user would start it."""

from contextlib import contextmanager

from kb.graph.server.local import LocalServer
from tests.parts import cypher, free_port, run_kb


class Server:
    def __init__(self, home):
        self.local, self.env = LocalServer(home), {"KB_NEO4J_HOME": str(home)}
        self._port = free_port()

    def start(self, *options):
        started = run_kb("neo4j", "start", "--port", self._port, *options, env=self.env)
        assert started.returncode == 0, started.stderr
        self.address, self.said = started.stdout.strip(), started.stderr
        password = self.local.password_file.read_text()
        self.address_with_password = self.address.replace("://", f"://neo4j:{password}@")

    def stop(self):
        run_kb("neo4j", "stop", env=self.env)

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
