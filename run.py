"""Sets up RSPT Studio in the folder .venv and runs it. Needs only Python 3.11 or later.

python run.py [FILE]        open the window
python run.py rspt ...      run the command line, such as: python run.py rspt solve FILE
python run.py test          run ruff, mypy and the tests
"""

from __future__ import annotations

import glob
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent
VENV = PROJECT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
# With their Debian packages.
TEST_TOOLS = {"Xvfb": "xvfb", "xdotool": "xdotool", "pdftotext": "poppler-utils", "neato": "graphviz"}


def main(words: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an old Python meets first)
        sys.exit(f"RSPT Studio needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    from rspt_gui.app.system_check import no_display

    if words[:1] == ["test"]:
        return test(words[1:])
    if words[:1] == ["rspt"]:
        set_up_python()
        return call([str(Path(PYTHON).with_name("rspt")), *words[1:]])
    windowless = any(word.split("=")[0] in ("--export", "--version", "--help", "-h") for word in words)
    if not windowless and (problem := no_display()):
        sys.exit(f"{problem}\nFrom this folder: python run.py rspt solve FILE")
    set_up_system(window=not windowless)
    set_up_python()
    return call([str(Path(PYTHON).with_name("rspt-gui")), *words])


def test(pytest_words: list[str]) -> int:
    set_up_system(window=True, tools=[package for tool, package in TEST_TOOLS.items() if not shutil.which(tool)])
    set_up_python("[dev]")
    os.chdir(PROJECT)
    for step in (
        ["ruff", "check"],
        ["ruff", "format", "--check"],
        ["lint-imports", "--no-logo"],
        ["mypy"],
        ["pytest", *pytest_words],
    ):
        print(f"== {' '.join(step)}", flush=True)
        if failure := call([str(Path(PYTHON).with_name(step[0])), *step[1:]]):
            return failure
    return 0


def set_up_system(*, window: bool, tools: list[str] | None = None) -> None:
    """Only Qt's libraries are a must: without a font or a tool, less works, but nothing aborts."""
    from rspt_gui.app.system_check import library_problem, missing_libraries

    if sys.platform != "linux":
        return
    packages = [*missing_libraries(window=window).values(), *(tools or [])]
    if not glob.glob("/usr/share/fonts/**/*.[ot]tf", recursive=True):
        packages.append("fonts-dejavu-core")
    if packages:
        install_debian(packages)
    if problem := library_problem(window=window):
        sys.exit(problem)


def install_debian(packages: list[str]) -> None:
    root = getattr(os, "geteuid", lambda: None)() == 0
    if not shutil.which("apt-get") or not (root or shutil.which("sudo")):
        return
    if not (root or os.environ.get("CI") or agrees(f"Install {' '.join(packages)} with sudo apt-get?")):
        return
    apt = [*([] if root else ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    print(f"Installing {' '.join(packages)}", file=sys.stderr, flush=True)
    subprocess.call([*apt, "update"], stdout=sys.stderr)
    subprocess.call([*apt, "install", "--yes", "--no-install-recommends", *packages], stdout=sys.stderr)


def agrees(question: str) -> bool:
    try:
        return sys.stdin.isatty() and input(f"{question} [Y/n] ").strip().lower() in ("", "y", "yes")
    except EOFError:
        return False


def set_up_python(extras: str = "") -> None:
    """Install the project, unless this pyproject.toml is installed already for this folder."""
    digest = hashlib.sha256((PROJECT / "pyproject.toml").read_bytes() + os.fsencode(PROJECT)).hexdigest()
    stamp = VENV / f"installed{extras}"
    if os.path.exists(PYTHON) and stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Setting up {VENV}; this takes a minute or two, once.", file=sys.stderr, flush=True)
    if not has_pip() and not make_venv():
        # Debian ships venv apart from Python.
        install_debian([f"python3.{sys.version_info.minor}-venv"])
        if not make_venv():
            sys.exit(f"Could not create {VENV}. The folder must be writable, and Python needs its venv module.")
    install = ["install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
    if subprocess.call([PYTHON, "-m", "pip", *install], cwd=PROJECT, stdout=sys.stderr):
        sys.exit("pip could not install the dependencies; its message is above.")
    for done in {"", extras}:
        (VENV / f"installed{done}").write_text(digest)


def has_pip() -> bool:
    return os.path.exists(PYTHON) and not subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode


def make_venv() -> bool:
    return subprocess.call([sys.executable, "-m", "venv", str(VENV)], stdout=sys.stderr) == 0


def call(command: list[str]) -> int:
    """Ctrl-C reaches the child too, which may still have a result to print."""
    process = subprocess.Popen(command)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
