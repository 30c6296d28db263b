# The README's test commands, word for word, on each system. tests/test_docs.py keeps them so.
name: Tests

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      PIP_CONSTRAINT: ${{ github.workspace }}/constraints.txt
      PY_PYTHON: ${{ matrix.python }} # Or `py` would start the runner's newest.
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # tests/released/ installs the release from the history.
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - if: runner.os != 'Windows'
        run: python3 -m venv .venv && .venv/bin/pip install -e ".[test]" && .venv/bin/pytest -n auto
      - if: runner.os == 'Windows'
        shell: cmd
        run: py -m venv .venv && .venv\Scripts\pip install -e ".[test]" && .venv\Scripts\pytest -n auto
