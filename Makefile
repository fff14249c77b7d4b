# `make run` opens the dashboard and `make test` runs the tests. Each installs what it needs into .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
DEPENDENCIES := pyproject.toml requirements.txt
SCRIPT_CHECKS := .ci/javascript

.PHONY: run test lint wheel-check browser

run: $(VENV)/.installed
	$(BIN)/crpso serve $(ARGS)

test: browser
	$(BIN)/crpso roads --install
	$(BIN)/pytest $(ARGS)

lint: $(VENV)/.installed-dev $(SCRIPT_CHECKS)/node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm --prefix $(SCRIPT_CHECKS) run --silent lint

wheel-check: browser
	$(BIN)/python -m tests.browser.check_install $(ARGS)

browser: $(VENV)/.installed-dev
	@sh tests/browser/install_chromium.sh $(BIN)/python

$(SCRIPT_CHECKS)/node_modules: $(SCRIPT_CHECKS)/package-lock.json
	@command -v npm >/dev/null || { echo "make lint needs Node.js 20 or later, with npm. Running crpso does not."; exit 1; }
	npm --prefix $(SCRIPT_CHECKS) ci --no-audit --no-fund
	@touch $@

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("crpso needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(DEPENDENCIES) | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.installed-dev: $(DEPENDENCIES) | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable '.[dev,cluster,peers,roads]'
	@touch $@ $(VENV)/.installed
