"""What the three programs do before they are ready."""

import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

RUN_PY = Path(__file__).parents[1] / "run.py"
PROGRAMS = {
    "rspt": "from rspt_core.cli import main; sys.exit(main())",
    "rspt-gui": "from rspt_gui.app import main; sys.exit(main())",
    "run.py": f"exec(compile(open({str(RUN_PY)!r}).read(), 'run.py', 'exec'), dict(__name__='__main__', __file__='.'))",
}
# Presses Ctrl-C as a module is first imported, so that the test depends on no clock.
PRESS_AT_IMPORT = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, details: event == "import" and details[0] == {!r} and signal.raise_signal(signal.SIGINT))
"""


@pytest.mark.parametrize(
    ("program", "module"),
    [
        *((program, module) for program in ("rspt", "rspt-gui") for module in ("argparse", "socket", "numpy")),
        ("run.py", "hashlib"),
        ("run.py", "rspt_gui.app.system_check"),
    ],
)
def test_ctrl_c_during_the_imports_ends_the_program_quietly(program, module):
    script = PRESS_AT_IMPORT.format(module) + PROGRAMS[program]
    words = {"rspt": ["solve", "--help"], "rspt-gui": ["--help"], "run.py": ["--no-such-flag"]}[program]
    ended = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, text=True, timeout=60)
    assert (ended.returncode, ended.stderr, ended.stdout) == (130, "", "")


def test_the_library_leaves_ctrl_c_alone():
    script = "import signal; old = signal.getsignal(2); from rspt_core import *; assert signal.getsignal(2) is old"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_neither_the_window_nor_solve_imports_networkx(samples):
    script = f"""
import sys
import rspt_gui.app.command_line, rspt_gui.app.startup
from rspt_core.cli import main
assert main(["solve", {str(samples / "version-2.rspt")!r}]) == main(["solve", {str(samples / "plain.csv")!r}]) == 0
assert "networkx" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)


@pytest.mark.parametrize("words", ["--export a.png", "--report a.pdf", "--worksheet=a.pdf", "--launcher add", ""])
def test_run_py_asks_for_a_display_only_to_open_the_window(monkeypatch, words):
    spec = importlib.util.spec_from_file_location("run", RUN_PY)
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
    monkeypatch.setattr("rspt_gui.app.system_check.explain_missing_display", lambda: "no display")
    monkeypatch.setattr(script, "set_up_system", lambda **_: None)
    monkeypatch.setattr(script, "set_up_python", lambda: None)
    monkeypatch.setattr(script, "call", lambda *command: command)
    if words:
        assert script.main(words.split()) == ("rspt-gui", *words.split())
    else:
        with pytest.raises(SystemExit, match="no display"):
            script.main([])
