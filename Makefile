# Sets up .venv, then hands over: `make` runs the workflow, and `make test` the tests.
PYTHON ?= python3

.PHONY: all test
all: .venv/installed
	.venv/bin/snakemake

test: .venv/installed
	.venv/bin/pytest

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet --constraint constraints.txt --editable '.[test]'
	touch $@
