PYTHON ?= python3
BIN := .venv/bin
UV := $(shell command -v uv)
# uv is far quicker, but does not read pip's settings, which a network may need.
install = $(if $(UV),$(UV) pip install --quiet --python $(BIN)/python $(1) || )$(BIN)/pip install --quiet $(1)

# The tests start many processes, and each would compile the code again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test quick lint docs bench constraints

run: .venv/installed
	$(BIN)/kb build --sample --db kb-sample
	$(BIN)/kb ask reading-distribution --db kb-sample

test: .venv/installed-test
	$(BIN)/pytest --quiet --numprocesses auto --maxprocesses 4 $(ARGS)

quick: .venv/installed-test
	$(BIN)/pytest --quiet --numprocesses auto -m 'not neo4j and not slow' $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: .venv/installed
	$(BIN)/python docs/generate.py

bench: .venv/installed-test
	$(BIN)/python -m benchmarks.run $(ARGS)

constraints:
	uv pip compile --quiet --upgrade --extra dev --no-header --no-annotate pyproject.toml -o constraints.txt

# A second Python, laid over the first one's environment, would leave a mix of both.
.venv/installed: pyproject.toml kb/common/release.py
	$(BIN)/python -c "import pip" 2>/dev/null || $(PYTHON) -m venv .venv
	$(call install,--editable .)
	touch $@

.venv/installed-%: .venv/installed
	$(call install,--editable '.[$*]')
	touch $@
