# Each target makes what it needs. `make` alone lists them.
PYTHON ?= python3
BIN := .venv/bin
RUNTIMES := build/runtimes
STUBS := build/stubs
ESP32_STUBS := build/esp32-stubs
export OPENBLAS_NUM_THREADS := 1

.PHONY: help demo test test-target test-long lint types runtimes bench campaign mutation docs clean

help:
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-12s %s\n", $$1, $$2 }' Makefile

demo: .venv ## Run a train through a simulated crossing, and plot it
	@mkdir -p build
	$(BIN)/crossbuck simulate demo --plot build/demo.png
	@echo "The plot is in build/demo.png"

test: .venv ## The tests that need only Python
	$(BIN)/pytest -n auto --ignore tests/target

test-target: .venv runtimes ## The tests on 32-bit MicroPython and the emulated Pico
	$(BIN)/pytest -n auto --dist loadfile -m "not long" tests/target

test-long: .venv runtimes ## A blank emulated Pico, flashed, commissioned, tested and updated
	$(BIN)/pytest -m long tests/target

lint: .venv ## Style
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

types: .venv $(STUBS) $(ESP32_STUBS) ## Types: the host against CPython, the firmware against MicroPython
	$(BIN)/mypy
	$(BIN)/mypy --config-file tools/mypy-firmware.ini
	$(BIN)/mypy --config-file tools/mypy-esp32.ini

runtimes: $(RUNTIMES)/RPI_PICO.uf2 ## Build 32-bit MicroPython and the Pico image (Debian)

bench: .venv runtimes ## Measure the figures, and write them into docs/figures.md
	$(BIN)/python -m benchmarks $(ONLY)

campaign: .venv ## 10,000 random moves and seven quiet days; it takes about an hour, and resumes
	$(BIN)/crossbuck campaign build/campaign --moves 10000 --quiet-days 7
	$(BIN)/python -m benchmarks campaign

mutation: .venv ## Mutate logic/ and vital/, and fail on a survivor that is not explained
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[mutation]'
	$(BIN)/python -m tools.mutation $(ONLY)

docs: .venv ## Rewrite the reference tables and plots in docs/ from the code
	$(BIN)/python tools/reference.py
	$(BIN)/crossbuck simulate demo --plot docs/images/demo.png
	PYTHONPATH=tools $(BIN)/python -m schematics

clean: ## Remove all that was built
	rm -rf .venv build

.venv: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch .venv

$(STUBS): | .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --target $@/port 'micropython-rp2-stubs==1.29.*'
	mkdir -p $@/ours && ln -sfn ../../../boards $@/ours/crossbuck_boards

$(ESP32_STUBS): | .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --target $@ 'micropython-esp32-stubs==1.29.*'

$(RUNTIMES)/RPI_PICO.uf2:
	tools/build-runtimes $(RUNTIMES)
