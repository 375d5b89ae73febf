PYTHON ?= python3
BIN := .venv/bin

COQ_PACKAGES := coq libcoq-coquelicot libcoq-interval
INSTALL_COQ ?= yes

.PHONY: verify test test-slow test-all coq lint pins

verify: .venv/installed coq
	$(BIN)/adwords-verify run

test: .venv/installed-dev coq
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow"

test-slow: .venv/installed-dev coq
	$(BIN)/pytest -n 2 --dist loadfile -m slow

test-all: test test-slow

# Installs Coq where that needs no password, unless told INSTALL_COQ=no. Without Coq, the theorems are only tested.
coq:
	@fits() { contrib=$$(coqc -where 2>/dev/null)/user-contrib; [ -d "$$contrib/Coquelicot" ] && [ -d "$$contrib/Interval" ]; }; \
	if ! fits && [ "$(INSTALL_COQ)" = yes ] && [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null; then \
	  echo "Installing Coq. To go without it: make INSTALL_COQ=no"; \
	  apt-get update -qq; DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $(COQ_PACKAGES) >/dev/null; \
	fi; \
	fits || echo "To prove the theorems, install Coq: sudo apt-get install $(COQ_PACKAGES)"

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

pins:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	{ head -n 1 constraints.txt; $(BIN)/pip freeze --exclude-editable; } > constraints.new
	mv constraints.new constraints.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	@touch $@ .venv/installed
