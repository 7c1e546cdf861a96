PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
# On another version, pip would try to build the pinned packages from their source.
CHECK_PYTHON := $(PYTHON) -c 'import sys; v = sys.version_info[:2]; \
	sys.exit(None if (3, 11) <= v <= (3, 15) else "requirements.txt is for Python 3.11 to 3.15, " \
	"and this is %d.%d. Choose another, as in: make book PYTHON=python3.13" % v)'

.PHONY: install book serve test proofs lint lab reproduce bench lock

book: $(READY)
	$(BIN)/smcc book $(ARGS)

install: $(READY)

serve: $(READY)
	$(BIN)/smcc serve $(ARGS)

# Sorted by their number of tests, the slowest files would start last. A line of progress
# would make a notebook's outputs depend on its speed. z3 and numba free much memory that
# they soon need again, so glibc is told to keep it.
test: export MALLOC_TRIM_THRESHOLD_ = 268435456
test: export MALLOC_MMAP_THRESHOLD_ = 33554432
test: $(READY)
	SMCC_PROGRESS=0 $(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder $(ARGS)

proofs: $(READY)
	$(BIN)/python -m smcc_book.coq.check

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

lab: $(READY)
	$(BIN)/jupyter trust book/*.ipynb notebooks/*.ipynb >/dev/null # or the stored pictures are hidden
	$(BIN)/jupyter lab book/intro.ipynb

reproduce: $(READY)
	$(BIN)/smcc reproduce $(ARGS)

# The peers get an environment of their own, so that they constrain nothing else.
bench: .venv-bench/.installed
	.venv-bench/bin/python benchmarks/run.py $(ARGS)

lock: $(READY)
	$(BIN)/uv pip compile --quiet pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make lock" -o requirements.txt

$(READY): requirements.txt pyproject.toml
	@$(CHECK_PYTHON)
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	touch $@

.venv-bench/.installed: benchmarks/requirements.txt requirements.txt pyproject.toml
	@$(CHECK_PYTHON)
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip install --quiet --disable-pip-version-check -c requirements.txt -r $< -e '.[formats]'
	touch $@
