"""The compose file, without Docker: read by compose, and set against Neo4j."""

import shutil
import subprocess

import pytest
import yaml

from kb.graph.stores.server.distribution import VERSION
from kb.graph.stores.server.login import login_in
from tests.parts import ROOT, cypher, http_server, missing

SERVICE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["neo4j"]


def shell(command):
    return subprocess.run(["sh", "-c", command], capture_output=True, text=True)


def configured(folder, env_file):
    """What compose itself makes of the file, which needs no Docker engine."""
    if not shutil.which("docker-compose"):
        missing("docker-compose is missing: install it.")
    shutil.copy(ROOT / "docker-compose.yml", folder)
    (folder / ".env").write_bytes(env_file.encode())
    return subprocess.run(["docker-compose", "config"], cwd=folder, capture_output=True, text=True)


def test_it_is_private_keeps_its_data_and_does_not_start_without_a_password(tmp_path):
    assert SERVICE["ports"] == ["127.0.0.1:7474:7474", "127.0.0.1:7687:7687"]
    assert [each.partition(":")[2] for each in SERVICE["volumes"]] == ["/data"]
    refused = configured(tmp_path, "")
    assert (refused.returncode != 0, "set NEO4J_PASSWORD" in refused.stderr) == (True, True)


@pytest.mark.parametrize(
    "line",
    [
        "NEO4J_PASSWORD=long-enough\r\n",
        "# Ours\nexport NEO4J_PASSWORD='long #enough' # a remark\n",
        'OTHER=long\nNEO4J_PASSWORD="${OTHER} enough"',
        "NEO4J_PASSWORD=long#enough=  \n",
    ],
)
def test_compose_and_kb_read_the_same_password(line, tmp_path):
    service = yaml.safe_load(configured(tmp_path, line).stdout)["services"]["neo4j"]
    login = login_in(tmp_path / ".env")
    assert service["environment"]["NEO4J_AUTH"] == f"{login.user}/{login.password}"
    assert str(login.address) == "bolt://localhost:7687"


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
