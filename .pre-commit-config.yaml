# The fast checks of `python run.py test`, before each commit. CONTRIBUTING.md says how to turn them on.
# They use the tools of the active .venv, so they cannot disagree with the test command.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: ruff format --force-exclude
        language: system
        types: [python]
      - id: import-layers
        name: import layers
        entry: lint-imports --no-logo
        language: system
        files: ^(rspt_core/|rspt_gui/|\.importlinter)
        pass_filenames: false
