# Every target sets up its environment first. Choose the interpreter with: make PYTHON=python3.12 demo
PYTHON ?= python3
VENV ?= .venv
RUN := $(VENV)/bin/python -m
READY := $(VENV)/ready

.PHONY: demo test thorough lint interop proof sweep benchmark pictures

demo: $(READY)
	$(RUN) cadgen build spherical-roller-compact
	@echo "Next: $(VENV)/bin/cadgen --help, or '. $(VENV)/bin/activate' to type just cadgen."

test: $(READY)
	$(RUN) pytest --numprocesses 2 --dist loadfile

thorough: $(READY)
	$(RUN) pytest -m thorough --numprocesses 2

lint: $(READY)
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

# Needs freecadcmd, prusa-slicer and rs274 on the PATH. With QUICK=1, it takes four of the templates.
interop: $(READY)
	$(RUN) pytest -m "interop $(if $(QUICK),and not slow)" --numprocesses 2 --dist loadfile

# Needs ccx and gmsh on the PATH.
proof: $(READY)-for-proof
	$(RUN) pytest -m proof --numprocesses 2 --dist loadfile tests/proof

sweep: $(READY)
	$(RUN) pytest -m "slow and not interop" --numprocesses 2

benchmark: $(READY)
	$(RUN) benchmarks

pictures: $(READY)
	$(VENV)/bin/python docs/images/make.py

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(RUN) pip install --editable ".[dev]"
	touch $@

# Where PyBullet has no wheel, this needs a C++ compiler and Python's headers.
$(READY)-for-proof: $(READY)
	$(RUN) pip install --editable ".[proof]"
	touch $@
