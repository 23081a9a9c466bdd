"""Our own format, `.rspt`: JSON that holds a whole project.

Each version only adds to the one before, so one reader serves all. docs/formats.md lists what each added.
"""

from collections import Counter
from dataclasses import replace
from typing import Any

from rspt_core.formats.native.problem_json import (
    arc_from_json,
    arc_to_json,
    costs_from_json,
    pair_arcs_with_costs,
    read_scenario_names,
    rules_from_json,
    rules_to_json,
    scenarios_from_json,
    scenarios_to_json,
    simplify_number,
)
from rspt_core.formats.native.sections import SECTIONS
from rspt_core.formats.native.stored_runs import run_to_json, runs_from_json
from rspt_core.formats.native.stored_slides import read_slides, write_slides
from rspt_core.formats.pipeline import json_text
from rspt_core.formats.pipeline.json_text import JsonObject
from rspt_core.formats.pipeline.project import Observations, Project, make_uncosted_error
from rspt_core.formats.pipeline.scenarios import TRACE_WORST_SHARE, MomentStyle, build_measured_scenarios
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.validation import Draft, build_project, with_notes
from rspt_core.model.dodag import METHODS
from rspt_core.model.errors import InputError
from rspt_core.model.network import Network, find_interval_fault
from rspt_core.model.problem import Problem
from rspt_core.model.rules import NO_RULES, Ends, Rules, list_arcs
from rspt_core.support.wording import listing

VERSION = 3


def read(source: Source) -> Project:
    """Read a project of any released version."""
    document = parse_document(source.text())
    project = _read_project(document, source)
    notes = len(source.notes)
    slides = read_slides(document, source, project.floor_plan, lambda fields: _read_slide_network(fields, source))
    if len(source.notes) > notes:
        project = replace(project, network=project.network.with_notes((*project.network.notes, *source.notes[notes:])))
    return replace(project, slides=slides)


def _read_slide_network(fields: JsonObject, source: Source) -> Project:
    """Read a slide's network. Import options apply only to the project's own."""
    if "arcs" not in fields:
        raise InputError('"arcs" is missing', place=fields.place)
    plain_source = Source(source.path)
    plain_source.keep_uncosted = True
    return _read_project(JsonObject(fields.values | {"version": VERSION}, fields.place), plain_source)


def _read_project(document: JsonObject, source: Source) -> Project:
    """Read all but the slides."""
    uncosted = _take_uncosted(document, source)
    draft = _read_draft(document, source)
    network = as_saved = _build_network(document, draft, source)
    if source.options.collect_given() and "runs" in document:
        # The kept runs refer to the network as it was before options, such as another root, changed it.
        as_saved = _build_network(document, draft, Source(source.path))
    runs = runs_from_json(document.get_children("runs", "run"), Problem.of(as_saved), source)
    sections = {section.key: section.read(document, source) for section in SECTIONS if section.key in document}
    observations = _read_observations(document) if "observations" in document else None
    if observations and observations.series and network.arcs and document.get_number("version") == 1:
        # Version 1 has no scenarios, so its measurements give them. Only traces cut off outliers by default.
        style = MomentStyle(0 if observations.percentiles == (0, 100) else TRACE_WORST_SHARE)
        network = network.with_scenarios(build_measured_scenarios(network, observations, style, source))
    network = with_notes(network, source.notes)
    runs = [replace(run, problem=Problem.of(network)) if run.is_current(network) else run for run in runs]
    return Project(network, runs=tuple(runs), observations=observations, uncosted=uncosted, **sections)


def write(project: Project) -> bytes:
    """Return the contents of a `.rspt` file of the current version."""
    document = {"format": "rspt", "version": VERSION, **_project_to_json(project)}
    if project.slides:
        document |= write_slides(project, _project_to_json)
    # Half a surrogate pair cannot be UTF-8; as an escape it is still JSON.
    return json_text.format_document(document).encode(errors="backslashreplace")


def _project_to_json(project: Project) -> dict[str, Any]:
    """Convert all but the slides."""
    network = project.network
    document: dict[str, Any] = {
        "root": network.root,
        "rules": rules_to_json(network.rules),
        "scenarios": scenarios_to_json(network.scenarios),
        "nodes": [_node_to_json(name, network) for name in network.nodes],
        "arcs": [
            {"tail": arc.tail, "head": arc.head, "lower": None, "upper": None}
            if arc[:2] in project.uncosted
            else arc_to_json(arc, costs)
            for arc, costs in pair_arcs_with_costs(network)
        ],
        "runs": [run_to_json(run, Problem(network)) for run in project.runs],
    }
    for section in SECTIONS:
        if value := getattr(project, section.key):
            document[section.key] = section.write(value)
    if observed := project.observations:
        document["trace"] = {"percentiles": [*map(simplify_number, observed.percentiles)], "dodag": observed.dodag}
        if observed.least_delivery:
            document["trace"]["least_delivery"] = observed.least_delivery
        document["observations"] = [
            {
                "tail": tail,
                "head": head,
                "times": [simplify_number(t) for t, _ in pairs],
                "costs": [simplify_number(c) for _, c in pairs],
            }
            | (
                {"ratios": [*map(simplify_number, observed.ratios[tail, head])]}
                if (tail, head) in observed.ratios
                else {}
            )
            for (tail, head), pairs in observed.series.items()
        ]
    return document


def parse_document(text: str) -> JsonObject:
    """Parse a project's text, check its format version, and return its top object."""
    content = json_text.parse(text)
    if not isinstance(content, dict) or content.get("format") != "rspt":
        raise InputError('this is not an RSPT Studio file: it lacks "format": "rspt"')
    document = JsonObject(content)
    version = document.get_number("version")
    if version > VERSION:
        raise InputError(
            f"the file has format version {version:g}, and this program reads up to version {VERSION}. "
            "Update RSPT Studio to open it"
        )
    if version not in range(1, VERSION + 1):
        raise InputError(f"there is no format version {version:g}")
    if "arcs" not in document:
        raise InputError('"arcs" is missing')
    return document


def _node_to_json(name: str, network: Network) -> dict[str, Any]:
    if name not in network.positions:
        return {"name": name}
    x, y = network.positions[name]
    return {"name": name, "x": simplify_number(x), "y": simplify_number(y)}


def _take_uncosted(document: JsonObject, source: Source) -> frozenset[Ends]:
    """Return the arcs whose lower and upper cost are both null, and write 0 into the document in their place."""
    if document.get_number("version") < 3:
        return frozenset()
    arcs = document.get_children("arcs", "arc")
    blank = [arc for arc in arcs if arc.values.get("lower", 0) is None and arc.values.get("upper", 0) is None]
    uncosted = frozenset((arc.get_name("tail"), arc.get_name("head")) for arc in blank)
    # Other import options would merge, turn or drop arcs by their costs.
    if uncosted and not (source.keep_uncosted and source.options.collect_given().keys() <= {"root", "uncertainty"}):
        raise make_uncosted_error(uncosted, "Open the project in RSPT Studio, and press Tab to give each arc its cost")
    if not uncosted:
        return uncosted
    for arc in arcs:
        if "lower" in arc and (arc.get_name("tail"), arc.get_name("head")) in uncosted:
            raise InputError("the arc is listed twice, with and without a cost", place=arc.place)
    for arc in blank:
        arc.values.update(lower=0, upper=0)
        if "scenarios" in document:
            arc.values["costs"] = 0
    return frozenset((tail, head) for tail, head in uncosted if tail != head)


def _read_draft(document: JsonObject, source: Source) -> Draft:
    draft = Draft(root=document.get_name("root") if "root" in document else None, oriented=True, may_be_empty=True)
    for node in document.get_children("nodes", "node"):
        draft.nodes.append(node.get_name("name"))
        if "x" in node or "y" in node:
            draft.positions[draft.nodes[-1]] = node.get_number("x"), node.get_number("y")
    listed = Counter(draft.nodes)
    if twice := [name for name, times in listed.items() if times > 1]:
        raise InputError(f"more than one node is named {listing(twice)}")
    arcs = document.get_children("arcs", "arc")
    for fields in source.track_progress(arcs, len(arcs)):
        arc = arc_from_json(fields)
        if listed and (unknown := [name for name in arc[:2] if name not in listed]):
            raise InputError(f'{unknown[0]!r} is not in "nodes"', place=fields.place)
        draft.add(*arc, fields.place)
    return draft


def _build_network(document: JsonObject, draft: Draft, source: Source) -> Network:
    """Return the network with its scenarios and rules."""
    network = build_project(draft, source).network
    if "scenarios" in document:
        network = _with_scenarios(network, document, source)
    elif any("costs" in arc for arc in document.values["arcs"]):
        raise InputError('the arcs have "costs", but "scenarios" is missing')
    rules = rules_from_json(document.get_child("rules")) if "rules" in document else NO_RULES
    return network.with_rules(_adapt_rules(rules, draft, network, source))


def _with_scenarios(network: Network, document: JsonObject, source: Source) -> Network:
    heading, arcs = document.get_child("scenarios"), document.get_children("arcs", "arc")
    size, costs = len(read_scenario_names(heading)), {}
    for done, arc in enumerate(arcs):
        source.report("Reading scenarios", done / len(arcs))
        ends = _orient((arc.get_name("tail"), arc.get_name("head")), source)
        if ends in costs:
            raise InputError("the arc is listed twice, so its scenarios are unclear", place=arc.place)
        costs[ends] = costs_from_json(arc, size)
    # An arc that `--direction both` has added costs the same as its opposite.
    columns = [costs[tail, head] if (tail, head) in costs else costs[head, tail] for tail, head, *_ in network.arcs]
    scenarios = scenarios_from_json(heading, columns)
    return Network(network.arcs, network.root, nodes=network.nodes, positions=network.positions, scenarios=scenarios)


def _orient(ends: Ends, source: Source) -> Ends:
    return (ends[1], ends[0]) if source.options.direction == "reverse" else ends


def _adapt_rules(rules: Rules, draft: Draft, network: Network, source: Source) -> Rules:
    """Return the rules after options have turned arcs round or dropped some."""
    rules = rules.remap(lambda node: node, lambda ends: _orient(ends, source))
    named = rules.list_named_arcs()
    saved = {_orient(row[:2], source) for row in draft.rows} if named else set()
    if dropped := {ends for ends in named & saved if network.arc(*ends) is None}:
        source.notes.append(f"Dropped the rules for arcs that are left out: {list_arcs(dropped)}.")
    return rules.remap(lambda node: node, lambda ends: None if ends in dropped else ends)


def _read_observations(document: JsonObject) -> Observations:
    trace = document.get_child("trace")
    percentiles, dodag = trace.get_numbers("percentiles"), trace.get_text("dodag")
    if len(percentiles) != 2 or not 0 <= percentiles[0] <= percentiles[1] <= 100 or dodag not in (*METHODS, "none"):
        raise InputError("expected two percentiles and a way to build a DODAG", place=trace.place)
    min_delivery = trace.get_number("least_delivery") if "least_delivery" in trace else 0
    if not 0 <= min_delivery <= 1:
        raise InputError("the least delivery is a ratio from 0 to 1", place=trace.place)
    series, ratios = {}, {}
    for link in document.get_children("observations", "observed link"):
        times, costs = link.get_numbers("times"), link.get_numbers("costs")
        if not times or len(times) != len(costs):
            raise InputError("expected one cost for each time", place=link.place)
        if fault := find_interval_fault(min(costs), max(costs)):
            raise InputError(fault, place=link.place)
        ends, order = (link.get_name("tail"), link.get_name("head")), sorted(range(len(times)), key=times.__getitem__)
        series[ends] = tuple((times[place], costs[place]) for place in order)
        if "ratios" in link:
            listed = link.get_numbers("ratios")
            if len(listed) != len(times) or not 0 <= min(listed) <= max(listed) <= 1:
                raise InputError("expected one delivery ratio from 0 to 1 for each time", place=link.place)
            ratios[ends] = tuple(listed[place] for place in order)
    return Observations(series, (percentiles[0], percentiles[1]), dodag, min_delivery, ratios)
