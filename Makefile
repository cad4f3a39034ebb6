PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --compile-bytecode --python $(BIN)/python --constraint constraints.txt

.PHONY: run demo test soak lint bench install constraints

run: .venv/.run
	$(BIN)/riverwatch up $(ARGS)

demo: .venv/.run
	$(BIN)/riverwatch demo $(ARGS)

install: .venv/.run

# The tests start the command many times, and would compile it each time where Python writes no bytecode of its own.
test: .venv/.dev
	$(BIN)/python -m compileall -q riverwatch_dagster
	$(BIN)/pytest -n 3 --dist worksteal $(ARGS)

soak: .venv/.dev
	$(BIN)/pytest -m soak -n 2 --dist worksteal $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(ARGS)

constraints: $(BIN)/uv
	$(BIN)/uv pip compile --quiet --universal --all-extras --no-header --no-annotate --python-version 3.11 \
		pyproject.toml --output-file constraints.txt

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Riverwatch needs Python 3.11 or later: try make PYTHON=python3.11")'
	@echo "Creating a virtual environment in .venv, with the uv installer."
	@$(PYTHON) -m venv .venv
	@$(BIN)/pip install --quiet --disable-pip-version-check uv

.venv/.run: pyproject.toml constraints.txt | $(BIN)/uv
	@echo "Installing Riverwatch, Dagster and PostgreSQL. The first time, this takes about a minute."
	@$(INSTALL) --editable .
	@touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/uv
	@echo "Installing Riverwatch and the tools that test it. The first time, this takes about a minute."
	@$(INSTALL) --editable '.[celery,dev,dg]'
	@touch $@ .venv/.run
