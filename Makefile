# Every target sets up its own environment in .venv.
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
READY := .venv/.ready
# The tests start hundreds of processes, which should not each compile the source.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: verify prove test lint docs bench grid catches findings shrinks adapters crosscheck soak mutate

verify: $(INSTALLED)  ## The four suites on all cores; takes options, as in ARGS="--examples 1000"
	$(BIN)/ltcn verify --hypothesis $(ARGS)

prove: $(INSTALLED)  ## The proofs of docs/verification.md, for all numbers
	$(BIN)/pip install -q -e '.[test]'
	LTCN_PROVE=all $(BIN)/pytest -q -n auto --dist worksteal properties/ltcn_properties/proofs $(ARGS)

test: $(READY)  ## The test suite; SLOW=1 adds the slowest tests, and ARGS=--cov branch coverage
	$(BIN)/pytest -q -n auto --dist worksteal $(if $(SLOW),,-m "not slow") $(ARGS)

lint: $(READY)  ## Style, types and the import rules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(READY)  ## The errata page and the pictures of the examples
	$(BIN)/python -m ltcn_examples.errata > docs/errata.md
	$(BIN)/ltcn draw examples/commute.ltcn docs/images/commute.svg
	$(BIN)/ltcn draw examples/meeting.ltcn docs/images/meeting.svg --view timeline
	$(BIN)/ltcn draw examples/meeting.ltcn docs/images/meeting-inputs.svg --view inputs
	$(BIN)/ltcn draw examples/figure13.ltcn docs/images/figure13.svg --view contexts

bench: $(READY)  ## The figures of docs/performance.md
	$(BIN)/python benchmarks/engines.py $(ARGS)

grid: $(READY)  ## auto against the best method, in time and memory, at sizes that double
	$(BIN)/python benchmarks/grid.py $(ARGS)

catches: $(READY)  ## How soon each planted fault is caught
	$(BIN)/python benchmarks/catches.py $(ARGS)

findings: $(READY)  ## How many of three planted faults head a printed finding
	$(BIN)/python benchmarks/findings.py $(ARGS)

shrinks: $(READY)  ## How far Hypothesis shrinks the public strategies
	$(BIN)/python benchmarks/shrinks.py $(ARGS)

adapters: $(READY)  ## The table of docs/results.md
	$(BIN)/pip install -q -e '.[tieval]'
	PATH="$(CURDIR)/$(BIN):$$PATH" benchmarks/adapters.sh python

crosscheck: $(READY)  ## z3 judges each method of the search on up to 100 points
	$(BIN)/python benchmarks/crosscheck.py $(ARGS)

soak: $(READY)  ## 100,000 networks over all exact engines
	$(BIN)/python benchmarks/soak.py $(ARGS)

mutate: $(READY)  ## Mutation testing of the four suites
	$(BIN)/pip install -q -e '.[mutate]'
	$(BIN)/python benchmarks/mutate.py $(ARGS)

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

$(READY): $(INSTALLED)
	$(BIN)/pip install -q -e '.[dev]'
	touch $@
