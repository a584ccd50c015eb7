# Every target works from a bare clone, with only make and a Python that check_python.py accepts.
PORT ?= 8000
PYTEST_ARGS ?=
SUBJECT ?=
PYTHONS := $(or $(PYTHON),python3 python3.13 python3.12 python3.11 python3.14 python)

BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PYTEST := $(BIN)/python -m pytest --numprocesses logical --maxprocesses 4 --dist loadgroup --no-loadscope-reorder
TESTS := $(if $(SUBJECT),$(or $(wildcard tests/$(SUBJECT) tests/planning/$(SUBJECT)),\
	$(error SUBJECT must be a folder in tests/, such as leave)))
COMPILE := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--no-header --no-annotate

.PHONY: help demo run kernels test test-all lint browser-data screenshots pins

help:
	@echo 'make demo         serve the sample hospital, from data/demo (PORT=8000)'
	@echo 'make run          serve a real installation, from data/live (PORT=8000)'
	@echo 'make test         run the tests that start no server (SUBJECT=leave, PYTEST_ARGS=)'
	@echo 'make test-all     run those with real processes and a browser too'
	@echo 'make lint         run ruff, mypy and import-linter'
	@echo 'make browser-data fetch what checks the pages against the oldest browsers (needs npm)'
	@echo 'make screenshots  retake the pictures in docs/images'
	@echo 'make pins         pin the ranges of pyproject.toml again (PIN_ARGS=--upgrade)'

demo: .venv/installed
	@WARDROSTER_DATA="$${WARDROSTER_DATA:-data/demo}" exec $(BIN)/python manage.py demo --port $(PORT)

run: .venv/installed
	@WARDROSTER_DATA="$${WARDROSTER_DATA:-data/live}" exec $(BIN)/python manage.py serve --port $(PORT)

# They are compiled once and kept on disk, or each test process would compile them for itself.
kernels: .venv/installed
	$(BIN)/python -c 'import solvers; solvers.warm_up()'

test: .venv/installed-dev kernels
	$(PYTEST) -m 'not (browser or processes or postgres or thorough)' $(TESTS) $(PYTEST_ARGS)

test-all: .venv/installed-dev kernels
	$(PYTEST) $(TESTS) $(PYTEST_ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

browser-data: | $(BIN)/pip
	npm install --silent --no-save --prefix .venv/node @mdn/browser-compat-data@8.1.9 esbuild@0.28.2

screenshots: .venv/installed-dev
	$(BIN)/python -m docs.screenshots

# uv keeps the versions that its output file has, unless told to upgrade.
pins: | $(BIN)/pip
	$(INSTALL) uv
	$(COMPILE) $(PIN_ARGS) --output-file requirements.txt
	tail -n +2 requirements-dev.txt > .venv/pins.txt
	$(COMPILE) $(PIN_ARGS) --extra dev --constraint requirements.txt --output-file .venv/pins.txt
	{ echo '-r requirements.txt'; grep -vxFf requirements.txt .venv/pins.txt; } > requirements-dev.txt

$(BIN)/pip:
	@for python in $(PYTHONS); do \
		if $$python -c '' 2>/dev/null && $$python check_python.py; then exec $$python -m venv --clear .venv; fi; \
	done; \
	echo 'No Python here can run Wardroster. Install one from 3.11 to 3.14, or name it with PYTHON=/path/to/python.' >&2; \
	exit 1

.venv/installed: requirements.txt pyproject.toml | $(BIN)/pip
	@echo 'Installing the pinned packages into .venv. The first time takes a minute or two.'
	$(INSTALL) --no-deps --requirement requirements.txt
	$(INSTALL) --no-deps --editable .
	@touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	$(INSTALL) --no-deps --requirement requirements-dev.txt
	@touch $@
