"""Sets up RSPT Studio in the folder .venv and runs it. Needs only Python 3.11 or later.

python run.py [FILE]        open the window
python run.py rspt ...      run the command line, such as: python run.py rspt solve FILE
python run.py test          run ruff, import-linter, mypy and the tests; further words go to pytest
python run.py test --quick  only ruff, import-linter and the fast tests of the core, or of the folders that you name
python run.py bundle        build a program that needs no Python, in dist/

RSPT_VERSIONS chooses the libraries' versions: any (the default), pinned (constraints.txt), or oldest (pyproject.toml).
"""

from __future__ import annotations

import os
import signal

# Before the slower imports, so that Ctrl-C never shows a traceback. 130 is the shell's code for an interrupted program.
if __name__ == "__main__" and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, lambda *_: os._exit(130))

import glob
import hashlib
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

PROJECT = Path(__file__).resolve().parent
VENV = PROJECT / ".venv"
CONSTRAINTS = VENV / "constraints.txt"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
# With their Debian packages.
TEST_TOOLS = {"Xvfb": "xvfb", "xdotool": "xdotool", "pdftotext": "poppler-utils", "neato": "graphviz"}
WINDOWLESS_FLAGS = ("--export", "--report", "--worksheet", "--launcher", "--version", "--help", "-h")
WINDOW_LIBRARIES = ("pyqtgraph", "pyside6", "qtawesome")


class InstallError(SystemExit):
    """pip failed. Unless it is caught, this ends the script with its message."""


def main(words: list[str]) -> int:
    """Install what is needed, then run the window, `rspt`, the tests or the build. Return the exit code."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an old Python meets first)
        sys.exit(f"RSPT Studio needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    from rspt_gui.app.system_check import explain_missing_display

    if words[:1] == ["test"]:
        return test(words[1:])
    if words[:1] == ["bundle"]:
        set_up_system(window=True, tools={"objdump": "binutils"})
        set_up_bundle()
        os.chdir(PROJECT)
        return call("python", "-m", "bundle.build", *words[1:])
    if words[:1] == ["rspt"]:
        set_up_python()
        return call(*words)
    windowless = any(word.split("=")[0] in WINDOWLESS_FLAGS for word in words)
    if not windowless and (problem := explain_missing_display()):
        sys.exit(f"{problem}\nFrom this folder: python run.py rspt solve FILE")
    set_up_system(window=not windowless)
    set_up_python()
    return call("rspt-gui", *words)


def test(words: list[str]) -> int:
    """Run the checks and the tests, and return the first exit code that is not 0."""
    quick = "--quick" in words
    set_up_system(window=True, tools={} if quick else TEST_TOOLS)
    # Once, beside the checks, or every pytest worker would compile for itself.
    compiler = set_up_python("[dev]") or start_compiler()
    os.chdir(PROJECT)
    checks = [["ruff", "check"], ["ruff", "format", "--check"], ["lint-imports", "--no-logo"]]
    for check in checks if quick else [*checks, ["mypy"]]:
        print(f"== {' '.join(check)}", flush=True)
        if failure := call(*check):
            return failure
    print("== compiling the solver's kernels, if they have changed", flush=True)
    compiler.wait()
    print("== pytest", flush=True)
    if os.name == "nt":
        # The tests write UTF-8, and Qt finds no fonts by itself when it draws off the screen.
        os.environ.update(PYTHONUTF8="1", QT_QPA_FONTDIR=os.path.expandvars(r"%SystemRoot%\Fonts"))
    selection = ["-m", "not slow", "-o", "testpaths=tests/core"] if quick else []
    on_all_cores = ["--numprocesses=logical", "--maxprocesses=8", "--dist=worksteal"]
    return call("pytest", *on_all_cores, *selection, *(word for word in words if word != "--quick"))


def set_up_system(*, window: bool, tools: dict[str, str] | None = None) -> None:
    """Install the missing system packages on Linux. Exit if Qt's libraries are still missing afterwards."""
    from rspt_gui.app.system_check import explain_missing_libraries, find_missing_libraries

    if sys.platform != "linux":
        return
    packages = list(find_missing_libraries(window=window).values())
    packages += [package for tool, package in (tools or {}).items() if not shutil.which(tool)]
    if not glob.glob("/usr/share/fonts/**/*.[ot]tf", recursive=True):
        packages.append("fonts-dejavu-core")
    if packages:
        install_debian(packages)
    if problem := explain_missing_libraries(window=window):
        sys.exit(problem)


def install_debian(packages: list[str]) -> None:
    """Install packages with apt-get, if that is possible and the user agrees."""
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
    """Ask a yes-or-no question at the terminal. Without a terminal, the answer is no."""
    try:
        return sys.stdin.isatty() and input(f"{question} [Y/n] ").strip().lower() in ("", "y", "yes")
    except EOFError:
        return False


def set_up_bundle() -> None:
    """Install the pinned versions. Unless they were asked for, take any where those do not exist, as on Intel Macs."""
    try:
        set_up_python("[bundle]", compile_kernels=False, default_versions="pinned")
    except InstallError:
        if os.environ.get("RSPT_VERSIONS"):
            raise
        print("The versions in constraints.txt could not be installed here; trying others.", file=sys.stderr)
        set_up_python("[bundle]", compile_kernels=False)


def make_constraints(versions: str, libraries: list[str]) -> str:
    """Give the text of pip's constraints file for a value of RSPT_VERSIONS and the project's requirements."""
    if versions == "pinned":
        return (PROJECT / "constraints.txt").read_text("utf-8")
    if versions == "oldest":
        minimums = (re.match(r"([\w.-]+).*?>=\s*([\w.]+)", library) for library in libraries)
        return "".join(f"{minimum[1]}=={minimum[2]}\n" for minimum in minimums if minimum)
    if versions != "any":
        sys.exit(f"RSPT_VERSIONS must be any, pinned or oldest, not {versions!r}.")
    return ""


def set_up_python(
    extras: str = "", *, compile_kernels: bool = True, default_versions: str = "any"
) -> subprocess.Popen[bytes] | None:
    """Install the project, unless this pyproject.toml is installed already for this folder, in these versions.

    The solver's libraries come first, so that its kernels compile while Qt downloads. Returns the compiler, if started.
    """
    import tomllib  # an old Python lacks it, and must get as far as the message in `main`

    libraries = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    constraints = make_constraints(os.environ.get("RSPT_VERSIONS") or default_versions, libraries)
    digest = hashlib.sha256((PROJECT / "pyproject.toml").read_bytes() + os.fsencode(PROJECT)).hexdigest()
    stamp = VENV / f"installed{extras}"
    if os.path.exists(PYTHON) and stamp.exists():
        installed, _, installed_constraints = stamp.read_text("utf-8").partition("\n")
        if installed == digest and constraints in ("", installed_constraints):
            return None
    print(f"Setting up {VENV}; this takes a minute or two, once.", file=sys.stderr, flush=True)
    if not has_pip() and not make_venv():
        # Debian ships venv apart from Python.
        install_debian([f"python3.{sys.version_info.minor}-venv"])
        if not make_venv():
            sys.exit(f"Could not create {VENV}. The folder must be writable, and Python needs its venv module.")
    if constraints:  # versions may change, so no earlier stamp can vouch for them
        for earlier in VENV.glob("installed*"):
            earlier.unlink()
    CONSTRAINTS.write_text(constraints, "utf-8")
    pip_install(*(library for library in libraries if not library.lower().startswith(WINDOW_LIBRARIES)))
    compiler = start_compiler() if compile_kernels else None
    pip_install("--editable", f".{extras}")
    for done in {"", extras}:
        (VENV / f"installed{done}").write_text(f"{digest}\n{constraints}", "utf-8")
    return compiler


def pip_install(*words: str) -> None:
    """Install into .venv under the chosen constraints, or raise `InstallError`."""
    # Where the newest release has no wheel, as with numba on Intel Macs, an older wheel beats a build that fails.
    command = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary", *words]
    if subprocess.call([*command, "--constraint", str(CONSTRAINTS)], cwd=PROJECT, stdout=sys.stderr):
        arm_windows = sysconfig.get_platform() == "win-arm64"
        advice = " SCIP is not built for Windows on ARM: use the x64 edition of Python." if arm_windows else ""
        raise InstallError(f"pip could not install the dependencies; its message is above.{advice}")


def start_compiler() -> subprocess.Popen[bytes]:
    """Fill the cache of compiled kernels in the background. It outlives a short command, and ends by itself."""
    return subprocess.Popen(
        [PYTHON, "-c", "from rspt_core.solvers.warm_up import warm_up; warm_up()"],
        cwd=PROJECT,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def has_pip() -> bool:
    """Return whether .venv exists and has a working pip."""
    return os.path.exists(PYTHON) and not subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode


def make_venv() -> bool:
    """Create .venv, and return whether that worked."""
    return subprocess.call([sys.executable, "-m", "venv", str(VENV)], stdout=sys.stderr) == 0


def call(program: str, *words: str) -> int:
    """Run a program of .venv. Ctrl-C reaches it too, and it may still have a result to print."""
    process = subprocess.Popen([str(Path(PYTHON).with_name(program)), *words])
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        return process.wait()
    finally:
        signal.signal(signal.SIGINT, previous)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
