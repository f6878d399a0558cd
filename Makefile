PYTHON ?= python3
BIN := .venv/bin

.PHONY: certify test lint bench faults audit hints statements

certify: .venv/ready
	$(BIN)/equicert certify --out report

test: .venv/ready-dev
	$(BIN)/pytest -q -n auto --maxprocesses 4

lint: .venv/ready-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/ready-bench
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.richer
	$(BIN)/python -m benchmarks.certify
	$(BIN)/python -m benchmarks.lemmas

faults: .venv/ready
	$(BIN)/python -m benchmarks.faults

audit: .venv/ready
	$(BIN)/python -m tools.audit $(AUDIT)

hints: .venv/ready
	$(BIN)/equicert certify --hints verify/evidence/hints.jsonl

statements: .venv/ready
	$(BIN)/equicert certify --list --conclusions > docs/statements.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit("equicert needs Python 3.11 or newer; set PYTHON=" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/ready: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e .
	@touch $@

.venv/ready-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e '.[$*]'
	@touch $@ .venv/ready
