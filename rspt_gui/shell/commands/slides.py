"""What the commands do that open lessons and make slides. The presentation binds its own."""

from functools import partial

from rspt_core.analysis.lessons import Lesson, load_lessons
from rspt_core.formats.pipeline.project import View
from rspt_gui.panels.selected.panel import SelectedPanel
from rspt_gui.shell.files.known_files import list_own_lessons, set_own_lesson
from rspt_gui.shell.files.plot_choice import find_visible_plot
from rspt_gui.shell.parts import WindowParts
from rspt_gui.slides.capture import capture_view
from rspt_gui.slides.editor import SlideEditor
from rspt_gui.slides.presentation import Presentation
from rspt_gui.slides.strip import SlideStrip


def bind_commands(parts: WindowParts, presentation: Presentation) -> None:
    """Bind the lessons and the commands on slides."""
    commands, document, slides = parts.commands, parts.document, parts.panel(SlideStrip).list
    for lesson in load_lessons():
        commands.bind(f"lesson.{lesson.number}", partial(_open_lesson, parts, lesson))
    presentation.lesson_reached.connect(partial(_open_lesson, parts))
    editor = SlideEditor(parts.display, parts.canvas, slides, commands, partial(_capture, parts), parts.say)
    document.replaced.connect(lambda: None if presentation.active else editor.restore_switches())
    commands.bind("slides.add", editor.add, enabled=lambda: not presentation.active)
    commands.bind(
        "slides.present_from_here",
        lambda: presentation.set_active(not presentation.active, max(slides.currentRow(), 0)),
    )
    commands.bind(
        "slides.list_as_lesson",
        partial(_list_as_lesson, parts),
        enabled=lambda: document.slides or (document.path is not None and document.path in list_own_lessons()),
        checked=lambda: document.path is not None and document.path in list_own_lessons(),
    )


def _open_lesson(parts: WindowParts, lesson: Lesson) -> None:
    parts.files.open_project(lesson.project, lesson.title)


def _capture(parts: WindowParts) -> View:
    """Return the view on show, with the plot under the canvas if one is open."""
    plot = find_visible_plot(parts.canvas)
    if plot and parts.panel(SelectedPanel).isAncestorOf(plot):
        plot = None
    return capture_view(parts.display, parts.canvas, plot)


def _list_as_lesson(parts: WindowParts, listed: bool) -> None:
    """Put the project among the start page's lessons, or take it off. It is saved first if it has no file yet."""
    document = parts.document

    def finish() -> None:
        if document.path is None or document.path.suffix.lower() != ".rspt":
            parts.say("Only a .rspt project keeps its slides. Save it as one first.")
            return
        set_own_lesson(document.path, listed)
        parts.say(f"{document.path.name} is {'now' if listed else 'no longer'} among the lessons on the start page.")
        parts.commands.refresh()

    if listed and (document.modified or document.path is None):
        parts.commands.refresh()  # the switch stays off if saving is cancelled
        parts.saver.save(finish)
    else:
        finish()
