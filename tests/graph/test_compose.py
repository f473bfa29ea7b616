"""The compose file, as far as it can be tried without Docker: in a shell, against a real Neo4j."""

import os
import shutil
import subprocess

import yaml

from kb.graph.server.distribution import VERSION
from tests.parts import ROOT, cypher, http_server, missing

SERVICE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["neo4j"]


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


def test_the_health_check_needs_a_server_that_answers_and_no_password():
    form, check = SERVICE["healthcheck"]["test"]
    if not shutil.which("wget"):
        missing("wget is missing: install it.")

    def is_healthy(address):
        return shell(check.replace("http://localhost:7474", address)).returncode == 0

    with http_server(lambda request: (200, {}, b"{}")) as (address, _):
        assert (form, is_healthy(address)) == ("CMD-SHELL", True)
    assert not is_healthy(address)


def test_its_settings_are_ones_that_this_neo4j_has(neo4j_db):
    assert VERSION.startswith(SERVICE["image"].removeprefix("neo4j:").removesuffix("-community"))
    known = {row["name"] for row in cypher(neo4j_db, "SHOW SETTINGS YIELD name")}
    variables = SERVICE["environment"].keys() - {"NEO4J_AUTH"}
    # The image reads `_` as a dot, and `__` as an underscore.
    names = {each.removeprefix("NEO4J_").replace("_", ".").replace("..", "_") for each in variables}
    assert set() < names <= known
