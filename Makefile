PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PROTO_OUT ?= src

# Every run starts several processes, and each would compile the source anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-slow test-compiled lint proto

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable '.[dev]'
	touch $@ $(VENV)/installed

run: $(VENV)/installed
	$(BIN)/etcsim run config/line.yaml

test: $(VENV)/installed-dev
	$(BIN)/pytest -n auto -m 'not slow and not containers and not browser and not builds'

test-slow: $(VENV)/installed-dev
	$(BIN)/pytest -n auto -m 'slow or containers or browser'

test-compiled: $(VENV)/installed-dev
	$(BIN)/pytest -m builds

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint proto

proto: $(VENV)/installed-dev
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/python -m grpc_tools.protoc -Iproto \
		--python_out=$(PROTO_OUT) --mypy_out=quiet:$(PROTO_OUT) proto/etcsim/wire/v1/*.proto
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/python -m grpc_tools.protoc -Iproto \
		--grpc_python_out=$(PROTO_OUT) --mypy_grpc_out=quiet:$(PROTO_OUT) \
		$$(grep -l '^service ' proto/etcsim/wire/v1/*.proto)
