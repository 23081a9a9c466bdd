"""The part of the canvas that tools act on: the drawing, the camera, the grid and the prompt."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from rspt_core.formats import Annotation
from rspt_core.model.arrays import Floats, Ints
from rspt_gui.canvas.footer import Footer
from rspt_gui.canvas.layers import BackgroundLayer, BandLayer, BodyLayer, FloorPlanLayer
from rspt_gui.canvas.prompt import Prompt
from rspt_gui.common.theme import get_theme
from rspt_gui.document.document import Document
from rspt_gui.document.editing import arranging
from rspt_gui.document.sketch import DrawnNetwork
from rspt_gui.drawing.compose import SceneShapes, fit_camera
from rspt_gui.drawing.notes import measure_note
from rspt_gui.drawing.overlay import Overlay
from rspt_gui.drawing.primitives.camera import Camera
from rspt_gui.drawing.primitives.painter import paint_shapes
from rspt_gui.drawing.primitives.shapes import Shape
from rspt_gui.drawing.scene import Scene
from rspt_gui.drawing.viewport import Viewport
from rspt_gui.results.run_overlay import build_result_overlay

_REST_MS = 120
_NEXT_MOVE_MS = 5  # the wait before more hairlines are drawn for a moving view, whose next move discards them
_READABLE_ZOOM = 0.6
_NOTE_MARGIN = 8


class Surface(QWidget):
    """Paints the document; `Canvas` adds the mouse and the keyboard.

    `scene` is exactly what is on the screen, and so what an exported figure is made from.
    """

    camera_changed = Signal()
    options_changed = Signal()
    subtree_changed = Signal()
    bands_resized = Signal()  # the heading or the legend; sent while painting
    refused = Signal(str)  # why a tool could not make the edit that was asked for
    gesture_requested = Signal(object)  # a tool starts a gesture with a click instead of a drag

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(320, 200)
        self.document = document
        self.scene = Scene(document.sketch, theme=get_theme())
        self.camera = Camera(self.width(), self.height())
        self._overlay: Overlay | None = None
        self._shapes: SceneShapes | None = None
        self._background, self._body = BackgroundLayer(), BodyLayer()
        self._floor_plan, self._bands = FloorPlanLayer(), BandLayer()
        self.stays_fitted = True
        self._band_heights: tuple[float, ...] = (0.0, 0.0)
        self.snapping = False
        self.footer = Footer(self)
        self.footer.changed.connect(self._make_room_for_footer)
        self.prompt = Prompt(self)
        self._motion = QTimer(self, singleShot=True, interval=_REST_MS)
        self._motion.timeout.connect(self.update)
        self._filling = QTimer(self)
        self._filling.timeout.connect(self._go_on_drawing)
        document.changed.connect(self._follow_edit)
        document.selection_changed.connect(self.show_document)
        document.run_changed.connect(self._show_overlay)
        document.replaced.connect(self.show_all_nodes)

    @property
    def shapes(self) -> SceneShapes:
        """The shapes of the scene as the camera sees it now."""
        shown = self._shapes
        if shown is None or shown.viewport.scene is not self.scene:
            shown = self._shapes = SceneShapes(self.scene, self.camera)
        elif (before := shown.viewport.camera) != self.camera:
            same_size = (before.width, before.height) == (self.camera.width, self.camera.height)
            shown = self._shapes = SceneShapes(self.scene, self.camera, shown.bands if same_size else None)
        return shown

    @property
    def settled(self) -> bool:
        """Whether every arc and label has been drawn for the present view."""
        return self._background.complete and self.shows_scene

    @property
    def shows_scene(self) -> bool:
        """Whether the nodes, labels and tree on the screen are those of `scene`. Hairlines may still be missing."""
        return self._body.shows(self.shapes)

    def set_overlay(self, overlay: Overlay | None) -> None:
        """Draw this overlay on the network. None goes back to that of the document's run."""
        self._overlay = overlay
        self._show_overlay()

    def set_options(self, **changes: Any) -> None:
        """Change fields of the scene's `ViewOptions`."""
        self._show(options=replace(self.scene.options, **changes))
        self.options_changed.emit()

    def show_subtree(self, top: str | None) -> None:
        """Show only this node and those that send through it, and fit the view to them. None shows all nodes."""
        self._show(subtree=top)
        self.subtree_changed.emit()
        self.fit()

    def show_all_nodes(self) -> None:
        """Show the whole network, and fit the view to it."""
        self.show_subtree(None)

    def move_into_view(self, note: Annotation) -> Annotation:
        """Return the note at the nearest place where all of it can be seen."""
        above, below = (band.height + _NOTE_MARGIN for band in self.shapes.bands)
        first, last = self.camera.to_scene(
            [(_NOTE_MARGIN, above), (self.width() - _NOTE_MARGIN, self.height() - below)]
        )
        x, y = np.maximum(np.minimum((note.x, note.y), np.floor(last - measure_note(note))), np.ceil(first)).tolist()
        return note._replace(x=x, y=y)

    def set_snapping(self, snapping: bool) -> None:
        """Turn the grid, and snapping to it, on or off."""
        self.snapping = snapping
        self.update()

    def snap(self, point: Floats) -> Floats:
        """Return the nearest grid point if snapping is on, and else the point itself."""
        return arranging.snap_to_grid(point) if self.snapping else point

    def show_moving(self, sketch: DrawnNetwork, nodes: Ints) -> None:
        """Show the sketch in the middle of a drag, without changing the document."""
        bands = self.shapes.bands  # the legend does not depend on positions
        self._show(sketch=sketch, moving=nodes)
        self._shapes = SceneShapes(self.scene, self.camera, bands)

    def show_document(self) -> None:
        """Show the document's network and selection, in place of any preview."""
        self._show(sketch=self.document.sketch, selection=self.document.selection, moving=self.scene.moving[:0])

    def set_camera(self, camera: Camera) -> None:
        """Move the view. It then no longer refits itself when the canvas is resized."""
        self.camera, self.stays_fitted = camera, False
        self._motion.start()
        self.update()
        self.camera_changed.emit()

    def fit(self) -> None:
        """Show everything, and go on doing so as the canvas is resized, until the view or a node is moved."""
        self._background.forget()
        self.set_camera(fit_camera(self.scene, self.width(), self.height()))
        self._motion.stop()
        self.stays_fitted = True

    def zoom_by(self, factor: float) -> None:
        """Zoom about the centre of the canvas."""
        self.set_camera(self.camera.zoom_around(factor, self.camera.middle))

    def reveal(self, points: Floats) -> None:
        """Pan to these points, unless one of them is in view already."""
        pixels = self.camera.to_screen(points)
        if len(points) and not (np.abs(pixels - self.camera.middle) < self.camera.middle - 20).all(axis=1).any():
            self.set_camera(self.camera.centre_on(points[0]))

    def zoom_to_node(self, node: int) -> None:
        """Bring the node into view, at a zoom where its name can be read."""
        point = self.scene.sketch.drawn[node]
        if self.shapes.viewport.size < _READABLE_ZOOM:
            self.set_camera(replace(self.camera, zoom=_READABLE_ZOOM).centre_on(point))
        self.reveal(point[None])

    def draw_underlay(self, viewport: Viewport) -> Iterable[Shape]:
        """Return the feedback that a subclass draws above the background arcs and below everything else."""
        return ()

    def draw_on_top(self, viewport: Viewport) -> Iterable[Shape]:
        """Return the feedback that a subclass draws above everything else."""
        return ()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paint the layers from back to front."""
        if not self.updatesEnabled():  # Qt still delivers a repaint that was asked for earlier
            return
        self._keep_bands_clear()  # here, so that a burst of changes is laid out only once
        shapes, ratio = self.shapes, self.devicePixelRatioF()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self.scene.theme.paper))
            self._background.paint(painter, shapes, ratio, in_motion=self._motion.isActive())
            self._floor_plan.paint(painter, shapes, ratio)
            paint_shapes(painter, self.draw_underlay(shapes.viewport))
            self._body.paint(painter, shapes, ratio, in_motion=self._motion.isActive())
            self._bands.paint(painter, shapes, ratio)
            paint_shapes(painter, self.draw_on_top(shapes.viewport))
        if not (self._background.complete and self._body.complete):
            self._filling.start(_NEXT_MOVE_MS if self._motion.isActive() else 1)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Refit the view if it was fitted, and else keep its zoom and position."""
        if self.stays_fitted:
            self.fit()
        else:
            self.set_camera(replace(self.camera, width=self.width(), height=self.height()))

    def changeEvent(self, event: QEvent) -> None:
        """Follow a change of theme."""
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self._background.forget()
            self._show(theme=get_theme())

    def _follow_edit(self) -> None:
        """Hold the view still, unless a layout, or undoing one, has rearranged the drawing."""
        old, new = self.scene.sketch, self.document.sketch
        self.show_document()
        if old.structure.names != new.structure.names:
            self.stays_fitted = False
            if self.scene.subtree is not None:  # or a new node would be invisible
                self._show(subtree=None)
                self.subtree_changed.emit()
        elif _is_rearranged(old.xy, new.xy) and (self.stays_fitted or not self.shapes.shows_all(*self._band_heights)):
            self.fit()
        elif not np.array_equal(old.xy, new.xy) or old.annotations != new.annotations:
            self.stays_fitted = False

    def _make_room_for_footer(self) -> None:
        taller = self.footer.margins.height != self.scene.legend_margins.height
        self._show(legend_margins=self.footer.margins)
        if taller and self.stays_fitted:
            self.fit()

    def _show_overlay(self) -> None:
        run = self.document.run
        usual = build_result_overlay(run.result, current=self.document.is_current(run)) if run else Overlay()
        members = set(self.scene.subtree_nodes)
        self._show(overlay=self._overlay or usual)
        if members and not self.scene.marks.tree.size:
            self.show_all_nodes()
        elif self.stays_fitted and members != set(self.scene.subtree_nodes):
            self.fit()

    def _keep_bands_clear(self) -> None:
        """Fit again if a taller legend has come to cover nodes of a drawing that was all in view."""
        shapes, before = self.shapes, self._band_heights
        self._band_heights = tuple(band.height for band in shapes.bands)
        if self._band_heights == before:
            return
        self.bands_resized.emit()
        if shapes.shows_all(*before) and not shapes.shows_all(*self._band_heights) and not self.scene.moving.size:
            self.fit()

    def _show(self, **changes: Any) -> None:
        self.scene = replace(self.scene, **changes)
        self.update()

    def _go_on_drawing(self) -> None:
        """Draw the next slice of an unfinished layer, the tree before the hairlines."""
        self._filling.setInterval(1)
        if not self._body.complete:
            self._body.advance()
            if self._body.complete:
                self.update()
            return
        self._background.advance()
        if self._background.complete:
            self._filling.stop()
            self.update()


def _is_rearranged(old: Floats, new: Floats) -> bool:
    """Return whether most nodes have moved, and not all by the same offset as in a drag."""
    offsets = new - old
    moved = offsets[offsets.any(axis=1)]
    return len(moved) > max(len(old) / 2, 1) and bool(np.ptp(moved, axis=0).max() > 1)
