PYTHON ?= python3
BIN := .venv/bin
# uv installs in a few seconds what takes pip a minute.
UV := $(shell command -v uv)
INSTALL := $(if $(UV),$(UV) pip install --python $(BIN)/python,$(BIN)/python -m pip install)

.PHONY: run test quick lint docs bench

run: .venv/installed
	$(BIN)/kb build --sample --db kb-sample
	$(BIN)/kb ask reading-distribution --db kb-sample

test: .venv/installed-dev
	$(BIN)/pytest $(ARGS)

quick: .venv/installed-dev
	$(BIN)/pytest --quiet --numprocesses auto -m 'not neo4j and not slow' $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: .venv/installed
	$(BIN)/python docs/generate.py

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks.run $(ARGS)

.venv/installed: pyproject.toml kb/release.py
	$(if $(UV),$(UV) venv --quiet --allow-existing --seed,$(PYTHON) -m venv) .venv
	$(INSTALL) --quiet --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) --quiet --editable '.[dev]'
	touch $@
