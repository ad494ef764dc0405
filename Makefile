PYTHON ?= python3
OBOROT_DATA ?= data
BIN := .venv/bin
INSTALLED := .venv/.installed
KERNELS := .venv/.kernels
MESSAGES := depot/locale/ru/LC_MESSAGES/django.mo

.PHONY: install run test test-browser test-faults test-slow test-wheel test-services lint

install: $(INSTALLED) $(MESSAGES) $(KERNELS)

$(INSTALLED): pyproject.toml constraints.txt
	@echo "Installing into .venv; the first time, this takes a few minutes."
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@

$(MESSAGES): $(wildcard depot/locale/ru/*.po) | $(INSTALLED)
	$(BIN)/python scripts/catalogues.py

# Compiled ahead, and afresh: numba notices a change to a loop's own file, but not to those that it calls.
$(KERNELS): $(shell find traction rostering -name '*.py') | $(INSTALLED)
	find traction rostering -name '*.nb[ic]' -delete
	$(BIN)/python scripts/warm_up.py
	touch $@

run: install
	$(BIN)/oborot serve --demo --data "$(OBOROT_DATA)" $(ARGS)

test: install
	$(BIN)/pytest

test-browser test-faults test-slow test-wheel: test-%: install
	$(BIN)/pytest -m $*

test-services: install
	$(BIN)/python scripts/with_services.py $(BIN)/pytest tests/depot/actions tests/depot/jobs tests/depot/api

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python scripts/check_translations.py
