"""The readers' questions and notes in plain words. The readers name flags, which mean nothing in the window."""

import re
from collections.abc import Mapping, Sequence

from rspt_core.formats import FORMATS
from rspt_core.formats.pipeline.options import IMPORT_FLAGS, flag
from rspt_core.model.errors import ChoiceNeeded, InputError
from rspt_gui.common.widgets import sentence

_VALUES = {
    "direction": {"forward": "As written", "reverse": "Turned round", "both": "Both ways"},
    "dodag": {"hops": "By hop count", "rank": "By cost", "none": "No, keep every link"},
    "values": {"costs": "Costs: lower is better", "quality": "Quality: higher is better", "ratios": "Delivery ratios"},
    "links": {"upward": "To the root", "downward": "From the root", "both": "There and back"},
    "silence": {"lost": "Nothing arrived", "unknown": "Not measured"},
    "uncertainty": {"intervals": "Ends of intervals", "scenarios": "One scenario each"},
    "layout": {"arcs": "One arc in each row", "matrix": "A matrix of nodes"},
    "decimal": {"point": "Point, as in 1.5", "comma": "Comma, as in 1,5"},
    "input_format": {name: kind.label for name, kind in FORMATS.items()},
}
_QUESTIONS = {
    "root": "Which node is the root?",
    "direction": "Which way should the links be read?",
    "spread": "How much may each cost vary, either way?",
    "default_cost": "What should a link with no cost be given?",
    "tail_column": "Which column holds the parent, where an arc starts?",
    "head_column": "Which column holds the child, where an arc ends?",
    "lower_column": "Which column holds the lower costs?",
    "upper_column": "Which column holds the upper costs?",
    "cost_column": "Which is the cost?",
    "values": "What do the numbers mean?",
    "layout": "Which is it?",
    "decimal": "Which mark stands before the decimals?",
    "header_row": "Which line names the columns?",
    "sheet": "Which sheet should be read?",
    "encoding": "Which encoding does it have?",
    "input_format": "Which format is it?",
    "links": "Which way do the packets travel?",
    "channel": "Which channel should be used?",
}
_USUAL_ANSWERS = {
    "spread": {"10": "By 10 %", "20": "By 20 %", "50": "By 50 %", "0": "Not at all"},
    "default_cost": {"1-3": "From 1 to 3", "1": "Exactly 1, to count hops"},
}
_MOST_ANSWERS = 6  # more are chosen from the field's list
_OPTIONS = {flag(name): name for name in IMPORT_FLAGS}
_FLAG = re.compile(rf"(?<![\w'-])({'|'.join(_OPTIONS)})(?![\w-])(?: ([\w-]+(?:\.\d+)?))?")


def value_words(option: str, value: str) -> str:
    return _VALUES.get(option, {}).get(value, value)


def without_flags(text: str) -> str:
    """`--links upward` becomes the field and the choice that the dialog has for it."""

    def spelled(found: re.Match[str]) -> str:
        option, value = _OPTIONS[found[1]], found[2] or ""
        label = IMPORT_FLAGS[option].label
        if value in _VALUES.get(option, ()) or value[:1].isdigit():
            return f"“{label}: {value_words(option, value)}”"
        return f"“{label}”" + (f" {value}" if value and not value.isupper() else "")

    return _FLAG.sub(spelled, text)


def notes_outside_dialog(notes: Sequence[str]) -> list[str]:
    plain = list(map(without_flags, notes))
    return plain + ["The choices in quotes are in File ▸ Import with options."] * (plain != list(notes))


def refusal_words(error: InputError, other_file: str = "") -> str:
    """The doubt and then a question, or else the error."""
    asked = _QUESTIONS.get(error.option, "") if isinstance(error, ChoiceNeeded) else ""
    doubt = re.split(rf"[.;] (?=(?:(?![.;] ).)*?{_FLAG.pattern})", error.cause, maxsplit=1)[0] if asked else error.cause
    text = sentence(without_flags(str(InputError(doubt, place=error.place, file=other_file))))
    return f"{text} {asked}".strip()


def answers_to(question: ChoiceNeeded) -> Mapping[str, Mapping[str, str]]:
    """The text of each button, with the options that it sets."""
    option = question.option
    values = _USUAL_ANSWERS.get(option) or {value: value_words(option, value) for value in question.candidates}
    answers = question.answers or {text: {option: value} for value, text in values.items()}
    return answers if len(answers) <= _MOST_ANSWERS else {}
