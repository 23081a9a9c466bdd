import random

import numpy as np
import pytest

from rspt_core import Network
from rspt_core.analysis.replay import replay
from rspt_core.formats import load
from tests import oracle

LINKS = [("s", "a"), ("s", "b"), ("a", "b"), ("a", "c"), ("b", "c")]


def trace(folder, rounds):
    rows = [
        f"2024-03-01 09:{minute:02},{tail},{head},{cost}"
        for minute, costs in enumerate(rounds)
        for (tail, head), cost in zip(LINKS, costs, strict=True)
    ]
    (folder / "trace.csv").write_text("\n".join(["time,from,to,etx", *rows]))
    return folder / "trace.csv"


@pytest.mark.parametrize("seed", range(8))
def test_trees_are_built_on_the_first_half_and_scored_on_the_second(tmp_path, seed):
    rng = random.Random(seed)
    rounds = np.array([[rng.randint(1, 20) for _ in LINKS] for _ in range(10)])
    early = rounds[:5]
    known = Network([(*link, *ends) for link, *ends in zip(LINKS, early.min(axis=0), early.max(axis=0), strict=True)])
    robust, last, mean = scores = replay(load(trace(tmp_path, rounds)).observations, "s").scores
    assert sum(oracle.regrets(known, robust.parent).values()) == oracle.optimum(known)
    for score, costs in ((last, early[-1]), (mean, early.sum(axis=0))):
        assert not any(oracle.regrets_in_scenario(known, score.parent, costs).values())
    for score in scores:
        expected = [sum(oracle.regrets_in_scenario(known, score.parent, costs).values()) for costs in rounds[5:]]
        assert score.totals.tolist() == expected


def test_the_command_reports_a_loss_as_a_loss(rspt, tmp_path):
    # The last observation catches a lasting change that the intervals blur.
    path = trace(tmp_path, [[1, 1, 5, 1, 9], [1, 1, 5, 1, 9], [1, 1, 5, 10, 9], *[[1, 1, 5, 10, 9]] * 3])
    assert "above the last-observation tree's" in rspt("replay", path).out
    scores = rspt("replay", path, "--json").json
    assert (scores["robust"]["mean"], scores["last_observation"]["mean"]) == (1, 0)


def test_a_file_without_times_cannot_be_replayed(rspt, samples):
    code, _, err = rspt("replay", samples / "plain.csv")
    assert code == 2
    assert "--time-column" in err
