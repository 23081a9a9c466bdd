"""What release 1.0 exported must stay. The sample lists it, and is never edited."""

import inspect
import json
import re
from pathlib import Path

import pytest

import rspt_core

RELEASED = json.loads((Path(__file__).parent / "samples" / "interface-1.0.json").read_text("utf-8"))


@pytest.mark.parametrize(("command", "flags"), RELEASED["flags"].items(), ids=list(RELEASED["flags"]))
def test_every_flag_is_still_taken(rspt, command, flags):
    usage = rspt(*command.split(), "--help").out.split("\n\n")[0]
    assert set(flags.split()) <= set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", usage))


@pytest.mark.parametrize(("name", "arguments"), RELEASED["names"].items(), ids=list(RELEASED["names"]))
def test_old_arguments_keep_their_places_and_new_ones_are_optional(name, arguments):
    assert name in rspt_core.__all__
    if arguments:
        now = inspect.signature(getattr(rspt_core, name)).parameters
        assert [argument for argument in now if argument in arguments] == arguments
        for place, (argument, parameter) in enumerate(now.items()):
            if argument not in arguments and parameter.kind != parameter.VAR_KEYWORD:
                assert parameter.default is not parameter.empty
                assert parameter.kind == parameter.KEYWORD_ONLY or place >= len(arguments)


def test_members_and_json_keys_stay(rspt, samples):
    network = rspt_core.read(samples / "plain.csv")
    for value in network, rspt_core.solve(network):
        assert set(RELEASED["members"][type(value).__name__].split()) <= set(dir(value))
    assert set(RELEASED["solve --json"]) <= rspt("solve", samples / "plain.csv", "--json").json.keys()
