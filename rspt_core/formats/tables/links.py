"""From a sheet's rows to a draft's links."""

from rspt_core.formats.pipeline.raw_table import RawTable
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.times import seconds_of
from rspt_core.formats.pipeline.validation import Draft
from rspt_core.formats.tables.costs import CostParser
from rspt_core.formats.tables.header_words import words_of
from rspt_core.model.errors import ChoiceNeeded, InputError
from rspt_core.support.wording import count, listing, number


def draft_from(sheet: RawTable, columns: dict[str, int], source: Source) -> Draft:
    costs = CostParser(sheet, columns, source)
    times = _times(sheet, columns, source)
    draft = Draft(single_values=costs.single_values, least_cost=float(costs.delivery))
    tails, heads = sheet.column(columns["tail"]), sheet.column(columns["head"])
    source.nodes = tuple(dict.fromkeys(name for ends in zip(tails, heads, strict=True) for name in ends if name))

    def add(index: int, lower: float, upper: float) -> None:
        time = times[index] if times and lower == upper else None
        draft.add(str(tails[index]), str(heads[index]), lower, upper, sheet.places[index], time)
        if index in sheet.two_way:
            draft.add(str(heads[index]), str(tails[index]), lower, upper, sheet.places[index], time)

    costless = []
    for index, row in enumerate(source.watched(sheet.rows, len(sheet.rows))):
        for role in ("tail", "head"):
            if not row[columns[role]]:
                raise InputError(f"the {role} ({sheet.title(columns[role])}) is empty", place=sheet.places[index])
        interval = (0, 0) if tails[index] == heads[index] else costs.of(row, sheet.places[index])
        if interval:
            add(index, *interval)
        else:
            costless.append(index)
    costed = {row[:2] for row in draft.rows} if costless else set()
    if gaps := [sheet.places[index] for index in costless if (tails[index], heads[index]) in costed]:
        source.notes.append(
            f"Skipped {count(len(gaps), 'row')} with no cost, of links that have one: {listing(gaps, 3)}."
        )
    if lacking := [index for index in costless if (tails[index], heads[index]) not in costed]:
        default = source.options.default_cost
        if default is None:
            others = f", nor have {len(lacking) - 1:,} more" if lacking[1:] else ""
            raise ChoiceNeeded(
                f"the link {tails[lacking[0]]} → {heads[lacking[0]]} has no cost{others}. "
                "Add it to the file, or give such links an interval with --default-cost",
                option="default_cost",
                place=sheet.places[lacking[0]],
            )
        for index in lacking:
            add(index, *default)
        interval_text = f"[{number(default[0])}, {number(default[1])}]"
        source.notes.append(f"Gave {count(len(lacking), 'link')} with no cost the interval {interval_text}.")
        draft.single_values &= len(lacking) < len(sheet.rows)
    if sheet.two_way:
        source.notes.append(f"Read {count(len(sheet.two_way), 'undirected link')} as two arcs each.")
    return draft


def _times(sheet: RawTable, columns: dict[str, int], source: Source) -> list[float] | None:
    if "time" not in columns or "cost" not in columns:
        return None
    texts = sheet.column(columns["time"])
    days = [column for column, name in enumerate(sheet.header) if words_of(name) == ["date"]]
    if days and days[0] != columns["time"]:
        texts = [
            f"{day.removesuffix('T00:00:00')} {text}" for day, text in zip(sheet.column(days[0]), texts, strict=True)
        ]
    seconds = seconds_of(texts)
    if seconds is None:
        source.notes.append(
            f"The order of the times in {sheet.title(columns['time'])!r} is not clear, so the measurements cannot be "
            "replayed. Write them as numbers, or as 2024-12-31 09:00."
        )
        return None
    return [seconds[text] for text in texts]
