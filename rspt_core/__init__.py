"""Robust shortest path trees. What this module exports is the public interface; everything else may change."""

from rspt_core.evaluation.evaluator import evaluate
from rspt_core.formats import read, write
from rspt_core.formats.graphs.networkx_graphs import from_networkx, to_networkx
from rspt_core.model.errors import ChoiceNeeded, InputError, RsptError, TooLarge
from rspt_core.model.network import Network
from rspt_core.model.result import Result
from rspt_core.solvers import solve
from rspt_core.version import VERSION as __version__

__all__ = [
    "ChoiceNeeded",
    "InputError",
    "Network",
    "Result",
    "RsptError",
    "TooLarge",
    "__version__",
    "evaluate",
    "from_networkx",
    "read",
    "solve",
    "to_networkx",
    "write",
]
