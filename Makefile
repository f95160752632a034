PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
LOCK := uv pip compile --quiet --universal --python-version 3.15 --upgrade --no-header --no-annotate

.PHONY: demo test lint bench soak compiled lock

demo: .venv/product
	@PATH="$(CURDIR)/$(BIN):$$PATH" ledger demo
	@echo "To use these commands in this shell, first run:  . $(BIN)/activate"

test: compiled .venv/beancount
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: compiled
	$(INSTALL) -r requirements-peers.txt
	$(BIN)/python -m tests.benchmarks $(BENCH)

soak: compiled
	$(BIN)/python -m tests.soak $(SOAK)

# Where Python may not write bytecode, each process would compile the whole product again.
compiled: .venv/tools
	@$(BIN)/python -m compileall -q ledger projections cli

# Needs uv. It takes the latest release of each dependency that pyproject.toml allows.
lock:
	$(LOCK) pyproject.toml -o requirements.txt
	$(LOCK) pyproject.toml --extra postgres --group dev -c requirements.txt -o requirements-dev.txt
	$(LOCK) --group peers -c requirements-dev.txt -o requirements-peers.txt

.venv/product: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 15) and "Python 3.15 or later is needed: make PYTHON=python3.15")'
	$(PYTHON) -m venv .venv
	$(INSTALL) -r requirements.txt -e .
	@touch $@

.venv/tools: .venv/product requirements-dev.txt
	$(INSTALL) -r requirements-dev.txt
	@touch $@

# The one peer that tests use. It has no wheel, and is built with a C compiler, bison and flex.
.venv/beancount: .venv/tools requirements-peers.txt
	@$(INSTALL) -c requirements-peers.txt beancount 2>$@.log && touch $@ \
		|| echo "beancount was not installed ($@.log says why), so its tests will be skipped."
