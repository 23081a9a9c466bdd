"""Gives the whole application the light or the dark theme, following the system unless the user has chosen."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette, QPixmapCache
from PySide6.QtWidgets import QApplication

from rspt_gui.common.paths import settings
from rspt_gui.common.theme import DARK, LIGHT, Theme
from rspt_gui.common.widgets import colour_icons

CHOICES = ("system", "light", "dark")

_STYLE = """
QToolBar {{ border: none; border-bottom: 1px solid {rule}; padding: 3px 4px; spacing: 2px; }}
QToolBar::separator {{ background: {rule}; width: 1px; margin: 5px 4px; }}
QToolButton#solve {{ background: {accent}; color: white; border-radius: 4px; padding: 4px 8px; font-weight: bold; }}
QToolButton#solve:hover, QToolButton#solve:focus {{ border: 1px solid {ink}; }}
QToolButton#solve:disabled {{ background: {rule}; color: {muted}; }}
QSplitter::handle {{ background: {rule}; }}
QStatusBar {{ border-top: 1px solid {rule}; }}
QStatusBar::item {{ border: none; }}
QTabWidget::pane {{ border: none; border-top: 1px solid {rule}; }}
QTabBar::tab {{ border: none; border-bottom: 2px solid transparent; padding: 5px 9px; color: {muted}; }}
QTabBar::tab:hover {{ color: {ink}; }}
QTabBar::tab:selected {{ color: {ink}; border-bottom-color: {accent}; }}
QTabBar[folded="true"]::tab:selected {{ color: {muted}; border-bottom-color: transparent; }}
QTabBar::tab:focus {{ background: {rule}; }}
QCheckBox::indicator:unchecked {{ border: 1px solid {muted}; background: {paper}; width: 12px; height: 12px; }}
QTableView {{ border: none; }}
QFrame#prompt {{ background: {panel}; border: 1px solid {accent}; border-radius: 6px; }}
QFrame#banner {{ background: {note}; border-top: 1px solid {rule}; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="warning"] {{ color: {warning}; }}
QLabel[role="good"] {{ color: {good}; }}
QLabel[role="heading"] {{ font-weight: bold; }}
QLabel[role="headline"] {{ font-size: 16pt; font-weight: bold; }}
"""
# Fusion's own outline is lost on the dark canvas.
_DARK_MENUS = """
QMenu {{ background: {panel}; border: 1px solid {muted}; }}
QMenu::item:selected:enabled {{ background: {accent}; color: white; }}
"""


def chosen_theme() -> str:
    choice = settings().value("theme")
    return str(choice) if choice in CHOICES else "system"


def choose_theme(choice: str) -> None:
    settings().setValue("theme", choice)
    apply_theme()


def follow_system() -> None:
    QApplication.setStyle("Fusion")
    QGuiApplication.styleHints().colorSchemeChanged.connect(apply_theme)
    apply_theme()


def apply_theme() -> None:
    choice, system = chosen_theme(), QGuiApplication.styleHints().colorScheme()
    theme = DARK if choice == "dark" or (choice == "system" and system == Qt.ColorScheme.Dark) else LIGHT
    colour_icons(theme.ink, theme.faint_arc)
    QApplication.setPalette(_palette(theme))
    if isinstance(application := QApplication.instance(), QApplication):
        application.setStyleSheet((_STYLE + _DARK_MENUS * theme.dark).format_map(vars(theme)))


def forget_closed_widgets() -> None:
    """Empty Qt's caches of icons and style rules, which keep some 70 kB for each window that has been closed."""
    if isinstance(application := QApplication.instance(), QApplication):
        QPixmapCache.clear()
        application.style().unpolish(application)
        application.style().polish(application)


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.node if theme.dark else theme.panel), QColor(theme.panel))
    for colour, roles in (
        (theme.ink, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.paper, (role.Base, role.ToolTipBase)),
        (theme.panel, (role.AlternateBase,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (LIGHT.paper, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.faint_arc))
    return palette
