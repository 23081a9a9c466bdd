"""Our own format, `.rspt`: JSON that holds a whole project."""

from collections import Counter
from dataclasses import replace
from typing import Any

from rspt_core.formats.native.stored_runs import arc_from, arc_to_json, plain, run_to_json, runs_from
from rspt_core.formats.pipeline import json_text
from rspt_core.formats.pipeline.json_text import JsonObject
from rspt_core.formats.pipeline.project import Annotation, Observations, Project
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.validation import Draft, validated, with_notes
from rspt_core.model.dodag import METHODS
from rspt_core.model.errors import InputError
from rspt_core.model.network import Network, interval_fault
from rspt_core.model.problem import Problem
from rspt_core.support.wording import listing

VERSION = 1


def read(source: Source) -> Project:
    document = opened(source.text())
    draft = _draft(document, source)
    network = validated(draft, source).network
    as_saved = _as_saved(draft, source) if source.options.given() and "runs" in document else network
    runs = runs_from(document.children("runs", "run"), as_saved, source)
    annotations = [
        Annotation(note.text("text"), note.number("x"), note.number("y"))
        for note in document.children("annotations", "annotation")
    ]
    observations = _observations(document) if "observations" in document else None
    network = with_notes(network, source.notes)
    runs = [replace(run, problem=Problem.of(network)) if run.is_current(network) else run for run in runs]
    return Project(network, tuple(annotations), tuple(runs), observations)


def write(project: Project) -> bytes:
    network = project.network
    document: dict[str, Any] = {
        "format": "rspt",
        "version": VERSION,
        "root": network.root,
        "nodes": [_node_to_json(name, network) for name in network.nodes],
        "arcs": [arc_to_json(arc) for arc in network.arcs],
        "annotations": [{"text": text, "x": plain(x), "y": plain(y)} for text, x, y in project.annotations],
        "runs": [run_to_json(run, network) for run in project.runs],
    }
    if observed := project.observations:
        document["trace"] = {"percentiles": [*map(plain, observed.percentiles)], "dodag": observed.dodag}
        document["observations"] = [
            {"tail": tail, "head": head, "times": [plain(t) for t, _ in pairs], "costs": [plain(c) for _, c in pairs]}
            for (tail, head), pairs in observed.series.items()
        ]
    # Half a surrogate pair cannot be UTF-8; as an escape it is still JSON.
    return json_text.laid_out(document).encode(errors="backslashreplace")


def opened(text: str) -> JsonObject:
    """The file's top object, once it is known to be of a version that we read."""
    content = json_text.parse(text)
    if not isinstance(content, dict) or content.get("format") != "rspt":
        raise InputError('this is not an RSPT Studio file: it lacks "format": "rspt"')
    document = JsonObject(content)
    version = document.number("version")
    if version > VERSION:
        raise InputError(
            f"the file has format version {version:g}, and this program reads up to version {VERSION}. "
            "Update RSPT Studio to open it"
        )
    if version != VERSION:
        raise InputError(f"there is no format version {version:g}")
    if "arcs" not in document:
        raise InputError('"arcs" is missing')
    return document


def _node_to_json(name: str, network: Network) -> dict[str, Any]:
    if name not in network.positions:
        return {"name": name}
    x, y = network.positions[name]
    return {"name": name, "x": plain(x), "y": plain(y)}


def _draft(document: JsonObject, source: Source) -> Draft:
    draft = Draft(root=document.name("root") if "root" in document else None, oriented=True, may_be_empty=True)
    for node in document.children("nodes", "node"):
        draft.nodes.append(node.name("name"))
        if "x" in node or "y" in node:
            draft.positions[draft.nodes[-1]] = node.number("x"), node.number("y")
    listed = Counter(draft.nodes)
    if twice := [name for name, times in listed.items() if times > 1]:
        raise InputError(f"more than one node is named {listing(twice)}")
    arcs = document.children("arcs", "arc")
    for fields in source.watched(arcs, len(arcs)):
        arc = arc_from(fields)
        if listed and (strangers := [name for name in arc[:2] if name not in listed]):
            raise InputError(f'{strangers[0]!r} is not in "nodes"', place=fields.place)
        draft.add(*arc, fields.place)
    return draft


def _as_saved(draft: Draft, source: Source) -> Network:
    """The network that the kept runs refer to, which options such as another root have changed since."""
    return validated(draft, Source(source.path)).network


def _observations(document: JsonObject) -> Observations:
    trace = document.child("trace")
    percentiles, dodag = trace.numbers("percentiles"), trace.text("dodag")
    if len(percentiles) != 2 or not 0 <= percentiles[0] <= percentiles[1] <= 100 or dodag not in (*METHODS, "none"):
        raise InputError("expected two percentiles and a way to build a DODAG", place=trace.place)
    series = {}
    for link in document.children("observations", "observed link"):
        times, costs = link.numbers("times"), link.numbers("costs")
        if not times or len(times) != len(costs):
            raise InputError("expected one cost for each time", place=link.place)
        if fault := interval_fault(min(costs), max(costs)):
            raise InputError(fault, place=link.place)
        pairs = sorted(zip(times, costs, strict=True), key=lambda pair: pair[0])
        series[link.name("tail"), link.name("head")] = tuple(pairs)
    return Observations(series, (percentiles[0], percentiles[1]), dodag)
