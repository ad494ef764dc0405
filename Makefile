PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
MESSAGES := depot/locale/ru/LC_MESSAGES/django.mo

.PHONY: install run test test-browser test-faults test-slow lint

install: $(INSTALLED) $(MESSAGES)

$(INSTALLED): pyproject.toml constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@

$(MESSAGES): $(wildcard depot/locale/ru/*.po) | $(INSTALLED)
	$(BIN)/python scripts/catalogues.py

run: install
	$(BIN)/oborot serve --demo $(ARGS)

test: install
	$(BIN)/pytest

test-browser test-faults test-slow: test-%: install
	$(BIN)/pytest -m $*

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python scripts/check_translations.py
