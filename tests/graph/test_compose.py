"""The compose file, as far as it can be tried without Docker: in a shell, against a real Neo4j."""

import os
import subprocess
import sys

import yaml

from kb.graph.server.distribution import VERSION
from tests.parts import ROOT, cypher

SERVICE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["neo4j"]
# The image has the real one. This one sends the same login and query with our own command.
CYPHER_SHELL = """#!/bin/sh
[ "$1 $3" = "-u -p" ] && NEO4J_USERNAME=$2 NEO4J_PASSWORD=$4 exec "$PYTHON" -m kb query "$5"
"""


def shell(command, **env):
    return subprocess.run(
        ["sh", "-c", command], env=os.environ | env, capture_output=True, text=True
    )


def login_for(password):
    """Compose fills in `${...}` as a shell does."""
    return shell(f'printf %s "{SERVICE["environment"]["NEO4J_AUTH"]}"', NEO4J_PASSWORD=password)


def test_it_is_private_keeps_its_data_and_does_not_start_without_a_password():
    assert SERVICE["ports"] == ["127.0.0.1:7474:7474", "127.0.0.1:7687:7687"]
    assert [each.partition(":")[2] for each in SERVICE["volumes"]] == ["/data"]
    refused = login_for("")
    assert (refused.returncode != 0, "set NEO4J_PASSWORD" in refused.stderr) == (True, True)


def test_the_health_check_passes_with_the_password_and_only_with_it(
    server, neo4j_db, built, tmp_path
):
    built(neo4j_db)
    (tmp_path / "cypher-shell").write_text(CYPHER_SHELL)
    (tmp_path / "cypher-shell").chmod(0o755)
    env = {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}", "PYTHON": sys.executable}
    form, check = SERVICE["healthcheck"]["test"]

    def is_healthy(password):
        login = login_for(password).stdout
        done = shell(check.replace("$$", "$"), NEO4J_AUTH=login, KB_DB=server.address, **env)
        return done.returncode == 0

    assert form == "CMD-SHELL"
    assert is_healthy(server.local.password_file.read_text())
    assert not is_healthy("another password")


def test_its_settings_are_ones_that_this_neo4j_has(neo4j_db):
    assert VERSION.startswith(SERVICE["image"].removeprefix("neo4j:").removesuffix("-community"))
    known = {row["name"] for row in cypher(neo4j_db, "SHOW SETTINGS YIELD name")}
    variables = SERVICE["environment"].keys() - {"NEO4J_AUTH"}
    # The image reads `_` as a dot, and `__` as an underscore.
    names = {each.removeprefix("NEO4J_").replace("_", ".").replace("..", "_") for each in variables}
    assert set() < names <= known
