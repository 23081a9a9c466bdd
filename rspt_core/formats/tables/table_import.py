"""What text tables and workbooks share: the rows round the arcs when reading, and the columns when writing."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator

from rspt_core.formats.pipeline.cells import exact
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.raw_table import RawTable, StoredNumber
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.validation import validated
from rspt_core.formats.tables.columns import choose_columns
from rspt_core.formats.tables.directions import find_direction_column
from rspt_core.formats.tables.header_words import words_of
from rspt_core.formats.tables.links import draft_from
from rspt_core.formats.tables.radio_rules import channel_column, radio_flags
from rspt_core.formats.tables.scenario_columns import scenario_column, stacked
from rspt_core.model.network import Network, sources
from rspt_core.support.wording import listing

_SUMS = ({"total"}, {"totals"}, {"sum"}, {"grand", "total"}, {"average"}, {"mean"})


def project_from(sheet: RawTable, source: Source) -> Project:
    sheet = stacked(sheet, source)
    columns = choose_columns(sheet, source)
    _drop_remarks(sheet, columns, source)
    find_direction_column(sheet, columns, source)
    _find_groupings(sheet, columns, source)
    others = {column: words_of(name) for column, name in enumerate(sheet.header) if column not in columns.values()}
    draft = draft_from(sheet, columns, source)
    for column in [column for column, words in others.items() if words == ["root"]]:
        named = set(sheet.column(column)) - {""}
        if len(named) == 1 and named.issubset(source.nodes):
            draft.root, draft.oriented = str(named.pop()), True
            del others[column]
    if ignored := [sheet.title(column) for column in others if sheet.sample(column)]:
        source.notes.append(f"Did not use {'the columns' if ignored[1:] else 'the column'} {listing(ignored)}.")
    _note_lookalikes(source)
    return validated(draft, source)


def rows_of(network: Network) -> Iterator[list[str]]:
    """A column `root` is added only where the arcs alone would not tell the root."""
    root = [] if network.root is None or sources(network) == [network.root] else [network.root]
    yield ["tail", "head", "lower", "upper", *(["root"] if root else [])]
    for arc in network.arcs:
        yield [arc.tail, arc.head, StoredNumber(exact(arc.lower)), StoredNumber(exact(arc.upper)), *root]


def _find_groupings(sheet: RawTable, columns: dict[str, int], source: Source) -> None:
    """Adds the roles `scenario` and `channel`, if columns have them and they are of use."""
    if "cost" in columns:
        channel = channel_column(sheet.header) if radio_flags(source) else None
        for role, column in (("scenario", scenario_column(sheet.header)), ("channel", channel)):
            if column is not None and column not in columns.values():
                columns[role] = column


def _drop_remarks(sheet: RawTable, columns: dict[str, int], source: Source) -> None:
    """Repeated headers, totals, and lines of text such as a footnote."""
    tail, head = columns["tail"], columns["head"]
    nodes = {name for row in sheet.rows if row[tail] and row[head] for name in (row[tail], row[head])}

    def is_remark(row: list[str]) -> bool:
        if row[tail] and row[head]:
            return row == sheet.header
        filled = [cell for cell in row if cell]
        return nodes.isdisjoint([row[tail], row[head]]) and (len(filled) == 1 or set(words_of(filled[0])) in _SUMS)

    remarks = {index for index, row in enumerate(sheet.rows) if is_remark(row)}
    if remarks:
        source.notes.append(f"Skipped {listing([sheet.places[index] for index in sorted(remarks)])}: no arc is there.")
        sheet.rows = [row for index, row in enumerate(sheet.rows) if index not in remarks]
        sheet.places = [place for index, place in enumerate(sheet.places) if index not in remarks]


def _note_lookalikes(source: Source) -> None:
    """Typed names are kept as they are, but "Room 1" beside "room 1" is more often a slip than two nodes."""
    spellings = defaultdict(list)
    for name in source.nodes:
        spellings["".join(unicodedata.normalize("NFKC", name).casefold().split())].append(name)
    if alike := [" and ".join(map(repr, names)) for names in spellings.values() if len(names) > 1]:
        source.notes.append(f"Kept as different nodes, though they look alike: {listing(alike, 3)}.")
