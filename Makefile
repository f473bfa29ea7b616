PYTHON ?= python3
BIN := .venv/bin
UV := $(shell command -v uv)
# uv is far quicker, but does not read pip's settings, which a network may need.
install = $(if $(UV),$(UV) pip install --quiet --python $(BIN)/python $(1) || )$(BIN)/pip install --quiet $(1)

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
	$(PYTHON) -m venv .venv
	$(call install,--editable .)
	touch $@

.venv/installed-dev: .venv/installed
	$(call install,--editable '.[dev]')
	touch $@
