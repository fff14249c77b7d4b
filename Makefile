# `make run` opens the dashboard and `make test` runs the tests. Each installs what it needs into .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
DEPENDENCIES := pyproject.toml requirements.txt constraints.txt
EXTRAS := dev,cluster,peers,roads
INSTALL := install --disable-pip-version-check
SCRIPT_CHECKS := .ci/javascript
# Between them these call every library that requirements.txt names.
LOWEST_TESTS := tests/experiments/test_paper.py tests/exports/test_formats.py tests/geocoding tests/travel/test_web.py \
	tests/readers/test_cases.py tests/readers/test_formats.py tests/readers/test_workbooks.py tests/views \
	tests/solvers/test_parking.py tests/solvers/test_pooling.py tests/cli/test_solve.py tests/dashboard/test_aims.py

.PHONY: run test lint wheel-check lowest-check lock browser kernels

run: $(VENV)/.installed
	$(BIN)/crpso serve $(ARGS)

test: browser kernels
	$(BIN)/crpso roads --install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: $(VENV)/.installed-dev $(SCRIPT_CHECKS)/node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm --prefix $(SCRIPT_CHECKS) run --silent lint

wheel-check: browser kernels
	$(BIN)/python -m tests.browser.check_install $(ARGS)

# With kernels of its own, since another Numba would overwrite the shared ones.
lowest-check: | $(BIN)/pip
	$(BIN)/python -m venv --clear build/lowest
	sed -E 's/>=([^,;]*)[^;]*/==\1/' requirements.txt > build/lowest/versions.txt
	build/lowest/bin/pip $(INSTALL) --quiet --no-compile --constraint build/lowest/versions.txt --editable . \
		hypothesis openpyxl psutil pytest
	NUMBA_CACHE_DIR=build/lowest/kernels build/lowest/bin/pytest -q -p no:cacheprovider $(LOWEST_TESTS)

# Run it with the oldest Python that crpso allows, whose versions the later ones can install too.
lock: | $(BIN)/pip
	$(BIN)/python -m venv --clear build/lock
	build/lock/bin/pip $(INSTALL) --quiet --no-compile --editable '.[$(EXTRAS)]'
	build/lock/bin/pip list --format freeze --exclude-editable --exclude pip --exclude setuptools > build/lock/versions.txt
	{ echo '# The tested versions. `make lock` renews them.'; cat build/lock/versions.txt; } > constraints.txt

# Once, so that the processes of a test run do not each compile them.
kernels: $(VENV)/.installed-dev
	$(BIN)/python -c 'from crpso.solvers import warm_up; warm_up()'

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
	$(BIN)/pip $(INSTALL) --constraint constraints.txt --editable .
	@touch $@

$(VENV)/.installed-dev: $(DEPENDENCIES) | $(BIN)/pip
	$(BIN)/pip $(INSTALL) --constraint constraints.txt --editable '.[$(EXTRAS)]'
	@touch $@ $(VENV)/.installed
