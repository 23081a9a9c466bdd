"""Playbacks: an algorithm's work as a list of steps, each with a picture, a caption and a line of pseudocode."""

from rspt_core.analysis.playback.regret import regret_playback
from rspt_core.analysis.playback.rpl import check_rpl_fits, rpl_playback
from rspt_core.analysis.playback.runs import run_playback
from rspt_core.analysis.playback.steps import PlaybackStep

__all__ = ["PlaybackStep", "check_rpl_fits", "regret_playback", "rpl_playback", "run_playback"]
