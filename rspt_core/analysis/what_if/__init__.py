"""Where a network is weak: what each node's failure costs, and which link or further root would help most.

>>> from rspt_core import Network, solve
>>> network = Network([("s", "a", 1, 5), ("s", "b", 2, 3), ("a", "b", 1, 1), ("b", "c", 1, 2)])
>>> base = solve(network)
>>> rows = solve_cases(network, base, cases_for(network, base, "failures"))
>>> [(row.case.label, row.cut_off) for row in ranked(rows)]
[('b', ('c',)), ('c', ()), ('a', ())]
"""

from rspt_core.analysis.what_if.cases import RANKINGS, Ranking, WhatIfCase, cases_for, caveats
from rspt_core.analysis.what_if.rows import WhatIfRow, ranked
from rspt_core.analysis.what_if.solving import TIME_LIMIT, solve_cases

__all__ = [
    "RANKINGS",
    "TIME_LIMIT",
    "Ranking",
    "WhatIfCase",
    "WhatIfRow",
    "cases_for",
    "caveats",
    "ranked",
    "solve_cases",
]
