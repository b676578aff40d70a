# Sets up .venv, then hands over: `make` runs the workflow, and `make test` the tests. Neither needs
# Coq, and both end by saying how the record of its last run stands. `make proofs` runs Coq,
# on the proofs and on the headline certificates.

# The first supported Python on the path, unless one is named: `make PYTHON=python3.12`.
SUPPORTED = import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))
PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11; do \
	$$name -c '$(SUPPORTED)' 2>/dev/null && echo $$name && exit; done; echo python3)

# Snakemake cannot start without its cache, and many clusters have a read-only home.
ifeq ($(shell test -w "$$HOME" || echo no),no)
export XDG_CACHE_HOME ?= $(CURDIR)/.siu-verify/cache
endif

STANDING = @.venv/bin/python -m siu_verify.claims.formal.record

.PHONY: all test proofs
all: .venv/installed
	.venv/bin/snakemake
	$(STANDING)

test: .venv/installed
	.venv/bin/pytest
	$(STANDING)

proofs: .venv/installed
	.venv/bin/siu-verify prove
	.venv/bin/python .ci/headlines.py

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c '$(SUPPORTED)' || { echo "found $$($(PYTHON) --version 2>&1); expected Python 3.11 to 3.13." \
		"Install one, and name it if need be: make PYTHON=python3.13" >&2; exit 2; }
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet --constraint constraints.txt --editable '.[test]'
	touch $@
