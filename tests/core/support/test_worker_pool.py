import os
import time

import pytest

from rspt_core.support.worker_pool import run_in_workers


def test_a_task_that_kills_its_worker_does_not_end_the_others():
    answers = [(task, str(death)) for task, death in run_in_workers(os._exit, [1, 2], 1)]
    assert answers == [(1, "it ended with exit code 1"), (2, "it ended with exit code 2")]


def test_an_error_in_a_worker_is_raised_here():
    answers = run_in_workers(int, ["7", "seven"], 1)
    assert next(answers) == ("7", 7)
    with pytest.raises(ValueError, match="seven"):
        next(answers)


def test_stop_does_not_wait_for_a_task():
    asked = iter([False, False, True])
    assert list(run_in_workers(time.sleep, [3600], 1, lambda: next(asked))) == []


def test_this_process_can_share_the_tasks():
    def work_here(task):
        time.sleep(0.01)
        return "here"

    answers = run_in_workers(str, range(100_000), 1, work_here=work_here)
    seen = {}
    for task, answer in answers:
        assert task not in seen and answer in ("here", str(task))
        seen[task] = answer
        if answer != "here" and "here" in seen.values():
            break
    answers.close()
    assert len(seen) < 100_000


def test_an_answer_from_this_process_is_dropped_after_stop():
    stopped = []
    assert list(run_in_workers(time.sleep, [3600] * 2, 1, lambda: bool(stopped), stopped.append)) == []
    assert stopped
