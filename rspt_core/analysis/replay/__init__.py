"""Replaying measurements: trees are built on the first part of a trace and scored on the rest."""

from rspt_core.analysis.replay.rpl import RplSettings
from rspt_core.analysis.replay.running import replay
from rspt_core.analysis.replay.scores import Replay, ReplayScore

__all__ = ["Replay", "ReplayScore", "RplSettings", "replay"]
