PYTHON ?= python3
TOOLS := .tools/bin

.PHONY: demo test test-pythons bench fuzz constraints schema clean

demo: .venv/installed
	.venv/bin/roadproof demo

test: .tools/installed .tools/pygeoapi/installed
	ROADPROOF_PYGEOAPI=$(CURDIR)/.tools/pygeoapi $(TOOLS)/tox run

# On each of Python 3.11 to 3.13 that is installed.
test-pythons: .tools/installed
	$(TOOLS)/tox run -m pythons

# ONLY="soak utmc_http" chooses benchmarks. docs/measurements.md says what they need.
bench: .venv/extras .tools/peers/installed
	.venv/bin/python benchmarks/run.py $(ONLY)

fuzz: .venv/extras
	.venv/bin/python fuzzing/parsers.py
	.venv/bin/python fuzzing/streetmanager_requests.py

# Pins the newest versions that pyproject.toml allows.
constraints: .tools/installed
	printf 'tox\ntox-uv\nuv\n' | $(TOOLS)/uv pip compile --quiet --upgrade --universal --python-version 3.11 \
		--no-header --no-annotate --extra dev pyproject.toml - --output-file constraints.txt

schema: .venv/installed
	.venv/bin/python -c "import json, roadproof.engine.results as r; print(json.dumps(r.result_schema(), indent=2))" \
		> reports/result.schema.json

clean:
	rm -rf .tools .venv .tox reports/latest

.tools/installed: constraints.txt
	$(PYTHON) -m venv .tools
	$(TOOLS)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt uv
	$(TOOLS)/uv pip install --quiet --python $(TOOLS)/python --constraint constraints.txt tox tox-uv
	touch $@

# A server that we did not write, for a test. Its dependencies do not fit beside ours.
.tools/pygeoapi/installed: .tools/installed
	$(TOOLS)/uv venv --quiet --allow-existing --python $(TOOLS)/python .tools/pygeoapi
	$(TOOLS)/uv pip install --quiet --python .tools/pygeoapi/bin/python pygeoapi==0.21.0
	touch $@

.tools/peers/installed: .tools/installed
	npm install --silent --prefix .tools/peers @stoplight/prism-cli@5.14.2 wiremock@3.13.2
	touch $@

.venv/extras: .venv/installed
	$(TOOLS)/uv pip install --quiet --compile-bytecode --python .venv/bin/python --constraint constraints.txt \
		--editable '.[benchmarks,fuzzing]'
	touch $@

.venv/installed: .tools/installed pyproject.toml
	$(TOOLS)/uv venv --quiet --allow-existing --python $(TOOLS)/python .venv
	$(TOOLS)/uv pip install --quiet --compile-bytecode --python .venv/bin/python --constraint constraints.txt --editable .
	touch $@
