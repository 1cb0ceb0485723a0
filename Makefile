# Every target sets up its own environment in .venv.
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
READY := .venv/.ready

.PHONY: verify test lint docs bench catches adapters soak mutate

verify: $(INSTALLED)  ## Cross-check the reference against z3; takes options, as in ARGS="--examples 10000"
	$(BIN)/ltcn verify $(ARGS)

test: $(READY)  ## The test suite, with branch coverage
	$(BIN)/pytest -q -n auto --cov --cov-fail-under=95 $(ARGS)

lint: $(READY)  ## Style, types and the import rules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(READY)  ## The errata page and the pictures of the examples
	$(BIN)/python -m ltcn_examples.errata > docs/errata.md
	$(BIN)/ltcn draw examples/example1.ltcn docs/images/example1.svg
	$(BIN)/ltcn draw examples/meeting.ltcn docs/images/meeting.svg --view timeline
	$(BIN)/ltcn draw examples/figure13.ltcn docs/images/figure13.svg --view contexts

bench: $(READY)  ## The figures of docs/performance.md
	$(BIN)/python benchmarks/engines.py $(ARGS)

catches: $(READY)  ## How soon each planted fault is caught
	$(BIN)/python benchmarks/catches.py $(ARGS)

adapters: $(READY)  ## The table of docs/results.md
	PATH="$(CURDIR)/$(BIN):$$PATH" benchmarks/adapters.sh python

soak: $(READY)  ## 100,000 networks over all exact engines
	$(BIN)/python benchmarks/soak.py $(ARGS)

mutate: $(READY)  ## Mutation testing
	$(BIN)/pip install -q -e '.[mutate]'
	$(BIN)/python benchmarks/mutate.py $(ARGS)

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

$(READY): $(INSTALLED)
	$(BIN)/pip install -q -e '.[dev]'
	touch $@
