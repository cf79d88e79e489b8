# `make demo` serves the example catalogue; `make test` runs the tests. Both set up what they need in .venv.

PYTHON ?= python3
PORT ?= 8000
BENCH ?= .bench
BIN := .venv/bin

.PHONY: demo test test-lowest lint docs bench clean

demo: .venv/installed-images
	$(BIN)/python -m scripts.draw_example_pictures .demo
	$(BIN)/tapian serve examples/catalogue.mrc --images .demo --port $(PORT)

# The tests start many processes, each of which would compile Tapian again where Python is told to keep no bytecode.
test: .venv/installed-test
	$(BIN)/python -m compileall -q tapian
	$(BIN)/pytest -n auto --dist worksteal $(PYTEST_FLAGS)

test-lowest: | $(BIN)/python
	scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && \
	$(BIN)/python -m venv "$$scratch" && \
	$(BIN)/python scripts/lowest_versions.py > "$$scratch/lowest.txt" && \
	"$$scratch/bin/pip" install --quiet --disable-pip-version-check --constraint "$$scratch/lowest.txt" --editable '.[test]' && \
	TAPIAN_FULL_TESTS= "$$scratch/bin/pytest" -n auto --dist worksteal $(PYTEST_FLAGS)

lint: .venv/installed-test .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# A broken link is a warning, and any warning fails the build.
docs: .venv/installed-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs --doctree-dir .docs/cache . .docs/html
	@echo "The manual is in .docs/html/index.html"

# The peers come from Debian: see docs/performance.md.
bench: .venv/installed-bench
	$(BIN)/python -m benchmarks.importing $(BENCH)
	$(BIN)/python -m benchmarks.sparql $(BENCH)/site-10000
	$(BIN)/python -m benchmarks.pages_at_scale $(BENCH)/site-10000 $(BENCH)/site-100000
	$(BIN)/python -m benchmarks.map_at_scale $(BENCH)/site-10000 $(BENCH)/site-100000
	$(BIN)/python -m benchmarks.soak $(BENCH)/site-10000
	$(BIN)/python -m benchmarks.growth
	$(BIN)/python -m benchmarks.tiling

clean:
	rm -rf .venv .bench .demo .docs tests/node_modules

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Tapian needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@
