"""Which column is what: the user's word first, then the format's, then the header's. A doubt is a question."""

from rspt_core.formats.pipeline.cells import is_cost, is_interval
from rspt_core.formats.pipeline.raw_table import RawTable
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.tables.header_words import columns_for, names_cost, names_delivery, names_interval
from rspt_core.model.errors import ChoiceNeeded
from rspt_core.support.wording import listing

ROLES = ("tail", "head", "lower", "upper", "cost", "time")


def choose_columns(sheet: RawTable, source: Source) -> dict[str, int]:
    """`tail` and `head`; `lower` and `upper`, or `cost`, or with a default cost neither; and perhaps `time`."""
    source.sheet = sheet
    chosen = source.columns = dict(sheet.fixed)
    for role in ROLES:
        if (name := getattr(source.options, f"{role}_column")) is not None:
            chosen[role] = _named(sheet, name, role)
    if source.options.cost_column:
        chosen.pop("lower", None)
        chosen.pop("upper", None)
    elif source.options.lower_column or source.options.upper_column:
        chosen.pop("cost", None)
    if not any(sheet.header):
        _by_position(sheet, chosen, source)
    for role in ("tail", "head") if "cost" in chosen else ("tail", "head", "lower", "upper"):
        _by_name(sheet, chosen, role)
    if "tail" not in chosen or "head" not in chosen or chosen["tail"] == chosen["head"]:
        raise _question(
            sheet,
            "head" if "tail" in chosen else "tail",
            "it is not clear which columns hold the two ends of an arc. Name them with --tail-column and --head-column",
        )
    _settle_costs(sheet, chosen, source)
    _by_name(sheet, chosen, "time")
    return chosen


def _named(sheet: RawTable, name: str, role: str) -> int:
    titles = [sheet.title(column) for column in range(len(sheet.header))]
    numbers = [str(column) for column in range(1, len(titles) + 1)]
    for known, wanted in ((titles, name), ([*map(str.casefold, titles)], name.strip().casefold()), (numbers, name)):
        if wanted in known:
            return known.index(wanted)
    raise _question(sheet, role, f"there is no column {name!r} for --{role}-column")


def _by_position(sheet: RawTable, chosen: dict[str, int], source: Source) -> None:
    """With no header, the usual order is taken only where no other is possible."""
    filled = [column for column in range(len(sheet.header)) if sheet.sample(column)]
    free = [column for column in filled if column not in chosen.values()]
    open_ends = [role for role in ("tail", "head") if role not in chosen]
    costs = [column for column in free[len(open_ends) :] if any(map(is_cost, sheet.sample(column)))]
    if chosen.keys() & {"lower", "upper", "cost"}:
        roles = open_ends
    elif len(costs) <= 2 and costs == free[len(open_ends) :][: len(costs)]:
        roles = open_ends + [[], ["cost"], ["lower", "upper"]][len(costs)]
    else:
        return
    chosen.update(zip(roles, free, strict=False))
    if roles:
        order = ", ".join(sorted(chosen, key=chosen.__getitem__))
        source.notes.append(f"The table has no header; its columns were read as {order}.")


def _by_name(sheet: RawTable, chosen: dict[str, int], role: str) -> None:
    if role not in chosen:
        fitting = columns_for(role, _free_names(sheet, chosen))
        if len(fitting) == 1:
            chosen[role] = fitting[0]
        elif fitting and role != "time":
            rivals = listing([sheet.title(column) for column in fitting])
            raise _question(sheet, role, f"{rivals} could each be the {role}. Name one with --{role}-column")


def _settle_costs(sheet: RawTable, chosen: dict[str, int], source: Source) -> None:
    if "cost" in chosen or chosen.keys() >= {"lower", "upper"}:
        return
    for found, missing in (("lower", "upper"), ("upper", "lower")):
        if found in chosen:
            raise _question(
                sheet,
                missing,
                f"{sheet.title(chosen[found])!r} holds {found} costs, but no column is named for {missing} costs. "
                f"Name it with --{missing}-column, or a single column with --cost-column",
            )
    fitting = _cost_columns(sheet, chosen)
    if len(fitting) == 1:
        chosen["cost"] = fitting[0]
    elif fitting:
        rivals = listing([sheet.title(column) for column in fitting])
        cause = f"{rivals} could each be the cost. Name one with --cost-column, or --lower-column and --upper-column"
        raise _question(sheet, "cost", cause)
    elif source.options.default_cost is None:
        raise _no_costs(sheet, chosen)


def _cost_columns(sheet: RawTable, chosen: dict[str, int]) -> list[int]:
    samples = {column: sheet.sample(column) for column, name in enumerate(_free_names(sheet, chosen)) if name}
    named = [column for column, cells in samples.items() if cells and names_cost(sheet.header[column])]
    # A label may be any text. Other names promise costs, and a cell that breaks the promise is reported later.
    named = [c for c in named if not names_interval(sheet.header[c]) or any(map(is_cost, samples[c]))]
    bracketed = [column for column, cells in samples.items() if any(c[0] == "[" and is_interval(c) for c in cells)]
    intervals = [column for column in named if any(map(is_interval, samples[column]))]
    return intervals or bracketed or [column for column in named if not names_delivery(sheet.header[column])] or named


def _free_names(sheet: RawTable, chosen: dict[str, int]) -> list[str]:
    taken = {*chosen.values(), *sheet.on_request}
    return ["" if column in taken else name for column, name in enumerate(sheet.header)]


def _no_costs(sheet: RawTable, chosen: dict[str, int]) -> ChoiceNeeded:
    free = [column for column in range(len(sheet.header)) if column not in chosen.values()]
    numeric = [sheet.title(column) for column in free if any(map(is_cost, sheet.sample(column)))]
    default = "give every link the same interval with --default-cost, such as --default-cost 1-3"
    if not numeric:
        cause = f"the links have no costs. Add lower and upper costs to the file, or {default}"
        return ChoiceNeeded(cause, option="default_cost")
    return ChoiceNeeded(
        f"the links have no costs under a known name. Choose from {listing(numeric)} with --cost-column "
        f"(or --lower-column and --upper-column), or {default}",
        option="cost_column",
        candidates=numeric,
    )


def _question(sheet: RawTable, role: str, cause: str) -> ChoiceNeeded:
    titles = [sheet.title(column) for column in range(len(sheet.header))]
    return ChoiceNeeded(f"{cause}; the columns are {listing(titles, 12)}", option=f"{role}_column", candidates=titles)
