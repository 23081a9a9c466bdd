"""Kept runs in a `.rspt` file.

Only a run's tree is believed: its regrets are computed afresh. Its status and bound count only while its checksum
matches. A run made before an edit is stored with what the network was like then, so it is never lost.
"""

import hashlib
import json
from dataclasses import replace
from typing import Any, cast, get_args

from rspt_core.evaluation.evaluator import evaluate
from rspt_core.formats.pipeline.json_text import JsonObject
from rspt_core.formats.pipeline.project import StoredRun
from rspt_core.formats.pipeline.source import Source
from rspt_core.model.errors import InputError
from rspt_core.model.network import Arc, Network
from rspt_core.model.problem import Problem
from rspt_core.model.result import Result, Status
from rspt_core.support.wording import tidy


def plain(value: float) -> float:
    """2 and not 2.0, with no digit lost."""
    return int(value) if float(value).is_integer() and abs(value) < 1e15 else float(value)


def arc_to_json(arc: Arc) -> dict[str, Any]:
    return {"tail": arc.tail, "head": arc.head, "lower": plain(arc.lower), "upper": plain(arc.upper)}


def arc_from(fields: JsonObject) -> Arc:
    return Arc(fields.name("tail"), fields.name("head"), fields.number("lower"), fields.number("upper"))


def run_to_json(run: StoredRun, network: Network) -> dict[str, Any]:
    result = run.result
    stored = {"name": run.name, **result.to_dict(), "checksum": _checksum(run.problem, result)}
    if not run.is_current(network):
        stored["earlier"] = _difference(run.problem, network)
    return stored


def runs_from(stored: list[JsonObject], network: Network, source: Source) -> list[StoredRun]:
    runs = []
    for done, fields in enumerate(stored):
        source.report("Checking kept runs", done / len(stored))
        name, claimed = fields.text("name"), _claimed(fields)
        try:
            found_on = _earlier(fields.child("earlier"), network) if "earlier" in fields else network
            if found_on.root != claimed.root:
                found_on = found_on.with_root(claimed.root)
            result = replace(evaluate(found_on, claimed), algorithm=claimed.algorithm, seconds=claimed.seconds)
        except InputError as error:
            source.notes.append(f"Dropped the kept run {name!r}, whose tree does not fit the network: {error}.")
            continue
        if fields.values.get("checksum") == _checksum(found_on, claimed):
            result = replace(result, status=claimed.status, bound=claimed.bound)
        else:
            source.notes.append(f"The file was edited after the run {name!r}: its tree is kept, but not its bound.")
        runs.append(StoredRun(name, result, Problem.of(found_on)))
    return runs


def parents_in(fields: JsonObject) -> dict[str, str]:
    return {node: fields.name(node) for node in fields.values if node in fields}


def _claimed(fields: JsonObject) -> Result:
    if fields.text("status") not in get_args(Status):
        raise InputError(f"there is no status {fields.text('status')!r}", place=fields.place)
    return Result(
        algorithm=fields.text("algorithm"),
        status=cast(Status, fields.text("status")),
        root=fields.name("root"),
        cost=fields.number("cost"),
        bound=tidy(fields.number("bound")) if "bound" in fields else None,
        seconds=fields.number("seconds"),
        parent=parents_in(fields.child("parent")),
        regret={},
    )


def _checksum(network: Network, result: Result) -> str:
    """It tells edits, not forgeries."""
    bound = None if result.bound is None else tidy(result.bound)
    digest = hashlib.sha256(json.dumps([result.root, result.status, bound, sorted(result.parent.items())]).encode())
    # A sum does not depend on the order of the arcs, and needs no long sort that would hold the GIL.
    arcs = sum(
        int.from_bytes(hashlib.sha256(f"{tail!a} {head!a} {lower + 0.0} {upper + 0.0}".encode()).digest())
        for tail, head, lower, upper in network.arcs
    )
    digest.update(str(arcs).encode())
    return digest.hexdigest()[:16]


def _difference(then: Network, now: Network) -> dict[str, Any]:
    arcs_then, arcs_now, nodes_then, nodes_now = set(then.arcs), set(now.arcs), set(then.nodes), set(now.nodes)
    return {
        "had_nodes": [{"name": name} for name in then.nodes if name not in nodes_now],
        "lacked_nodes": [{"name": name} for name in now.nodes if name not in nodes_then],
        "had_arcs": [arc_to_json(arc) for arc in then.arcs if arc not in arcs_now],
        "lacked_arcs": [{"tail": arc.tail, "head": arc.head} for arc in now.arcs if arc not in arcs_then],
    }


def _earlier(difference: JsonObject, now: Network) -> Network:
    lacked_nodes = {node.name("name") for node in difference.children("lacked_nodes", "node")}
    lacked_arcs = {(arc.name("tail"), arc.name("head")) for arc in difference.children("lacked_arcs", "arc")}
    nodes = [name for name in now.nodes if name not in lacked_nodes]
    nodes += [node.name("name") for node in difference.children("had_nodes", "node")]
    arcs = [arc for arc in now.arcs if arc[:2] not in lacked_arcs]
    arcs += map(arc_from, difference.children("had_arcs", "arc"))
    return Network(arcs, nodes=nodes, positions=now.positions)
