PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable
export PATH := $(CURDIR)/.tools/bin:$(PATH)

.PHONY: demo install test lint protos benchmarks

demo: install
	$(BIN)/netrel demo

install: $(VENV)/installed

test: $(VENV)/installed-test
	tools/install-programs redis-server chromium node grpcurl docker-compose
	$(BIN)/netrel-worker --compile
	$(BIN)/pytest $(ARGS)

lint: $(VENV)/installed-dev
	tools/install-programs buf
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m tools.write_protos --check
	buf lint
	buf breaking --against tests/released/protos.binpb

protos: $(VENV)/installed-dev
	$(BIN)/python -m tools.write_protos

benchmarks: $(VENV)/installed-benchmarks
	for name in $(or $(ARGS),networks sets feeder wams timing systems files service); do \
		$(BIN)/python -m benchmarks.$$name || exit; \
	done

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "netrel needs Python 3.11 or later: set PYTHON")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	@touch $@

$(VENV)/installed-%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[$*]'
	@touch $@ $(VENV)/installed
