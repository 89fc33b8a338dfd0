"""One palette, in light and dark. The hues of its meanings are Okabe and Ito's, safe for colour-blind people."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Theme:
    """A colour means one thing everywhere."""

    dark: bool
    window: str
    surface: str
    border: str
    grid: str
    text: str
    muted: str
    accent: str
    """Controls and the selection."""
    best: str
    """The incumbent and its sites."""
    bound: str
    """Upper bounds, and the open nodes that hold them."""
    current: str
    """What the step at the cursor is about."""
    pool: str
    """Constraints, and what they prune."""
    cheap: str
    """Bounds that need no BIP, and what they prune."""
    danger: str
    series: tuple[str, ...]
    """For things that are told apart by name as well. Neighbours differ most."""


LIGHT = Theme(
    dark=False,
    window="#f1f3f6",
    surface="#ffffff",
    border="#d5dae1",
    grid="#e9ecf0",
    text="#1c2330",
    muted="#667085",
    accent="#0b63b6",
    best="#00875f",
    bound="#0072b2",
    current="#e08e00",
    pool="#b5558c",
    cheap="#3d9fd6",
    danger="#c2410c",
    series=(
        "#7d838d",
        "#c98600",
        "#7a4fc2",
        "#0072b2",
        "#d1342f",
        "#c4699b",
        "#00875f",
        "#8c6d31",
        "#1c2330",
        "#1ba3b8",
        "#3a2d9c",
        "#7f9a1b",
        "#4f7f86",
        "#a0522d",
        "#e0177d",
        "#8a1c4a",
        "#b020d0",
    ),
)
DARK = Theme(
    dark=True,
    window="#14171c",
    surface="#1d2128",
    border="#343b46",
    grid="#2a303a",
    text="#e6e9ee",
    muted="#98a2b3",
    accent="#5aa9f0",
    best="#2cc99a",
    bound="#4c9ff0",
    current="#f5b02e",
    pool="#e08cbb",
    cheap="#8fd3f7",
    danger="#ff8a57",
    series=(
        "#9aa1ad",
        "#f0b429",
        "#b497f5",
        "#4c9ff0",
        "#ff6f66",
        "#e08cbb",
        "#2cc99a",
        "#c2a365",
        "#f2f4f7",
        "#5fdcee",
        "#8f8cff",
        "#b8d84a",
        "#8fb8bf",
        "#e0a070",
        "#ff5fb0",
        "#d96a92",
        "#e070ff",
    ),
)
MODES = ("system", "light", "dark")


class _Changes(QObject):
    changed = Signal()


_changes = _Changes()
changed = _changes.changed
"""Connect a method of a widget to this, and read `current()` there."""
_current = LIGHT


def current() -> Theme:
    return _current


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def blend(colour: str, share: float) -> str:
    """An opaque tint of a colour on the surface."""
    front, back = QColor(colour), QColor(_current.surface)
    parts = [(front.red(), back.red()), (front.green(), back.green()), (front.blue(), back.blue())]
    red, green, blue = (round(share * ours + (1 - share) * theirs) for ours, theirs in parts)
    return QColor(red, green, blue).name()


@contextmanager
def on_paper() -> Iterator[None]:
    """Views that are made and painted in here are light, as a figure should be. No other view hears of it."""
    global _current
    before, _current = _current, LIGHT
    try:
        yield
    finally:
        _current = before


def apply(mode: str) -> None:
    """Style the whole application, in one of `MODES`."""
    global _current
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = DARK if mode == "dark" or (mode == "system" and system_is_dark) else LIGHT
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    if not application.styleSheet():
        application.setStyle("Fusion")
    application.setPalette(_palette(_current))
    icons = Path(__file__).with_name("pictures").as_posix()
    style = _STYLE.format(tint=blend(_current.accent, 0.16), icons=icons, **vars(_current))
    style += f"/* {application.font().pointSizeF()} */"  # Under a style sheet, a new font takes only with a new sheet.
    if style != application.styleSheet():
        application.setStyleSheet(style)
    changed.emit()


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.surface), QColor(theme.window))
    colours = {
        theme.surface: (role.Base, role.ToolTipBase),
        theme.window: (role.AlternateBase,),
        theme.muted: (role.PlaceholderText,),
        theme.accent: (role.Link, role.Accent),
        blend(theme.accent, 0.25): (role.Highlight,),
        theme.text: (role.Text, role.WindowText, role.ButtonText, role.ToolTipText, role.HighlightedText),
    }
    for colour, roles in colours.items():
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(blend(theme.muted, 0.6)))
    return palette


# Widgets opt in by their property "role".
_STYLE = """
QFrame[role="card"] {{ background: {surface}; border: 1px solid {border}; border-radius: 6px; }}
QLabel[role="heading"] {{ font-weight: 600; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="warning"] {{ color: {danger}; font-weight: 600; }}
QPushButton {{ background: {surface}; border: 1px solid {border}; border-radius: 5px; padding: 4px 10px; }}
QPushButton:hover, QPushButton:focus {{ border-color: {accent}; }}
QPushButton:pressed, QPushButton:checked {{ background: {tint}; }}
QPushButton::menu-indicator {{ subcontrol-position: right center; right: 5px; }}
QPushButton[role="primary"] {{ background: {accent}; border-color: {accent}; color: {surface}; font-weight: 600; }}
QPushButton[role="primary"]:focus {{ border-color: {text}; }}
QPushButton[role="primary"]:disabled {{ background: {grid}; border-color: {border}; color: {muted}; }}
QLineEdit {{ border: 1px solid {border}; border-radius: 3px; padding: 2px; }}
QLineEdit:focus {{ border-color: {accent}; }}
QToolButton {{ border: 1px solid transparent; border-radius: 4px; padding: 2px 4px; }}
QToolButton:hover {{ background: {grid}; }}
QToolButton[ringed="true"] {{ border-color: {accent}; }}
QToolButton[role="link"] {{ color: {accent}; font-weight: 600; padding: 0 4px; }}
QToolButton:checked {{ background: {tint}; }}
QToolButton::menu-indicator {{ image: none; }}
QCheckBox::indicator, QAbstractItemView::indicator, QMenu::indicator {{
    width: 12px; height: 12px; border: 1px solid {muted}; border-radius: 3px; background: {surface};
}}
QMenu::item {{ padding: 4px 22px 4px 10px; }}
QMenu::item:selected {{ background: {tint}; }}
QMenu::indicator {{ margin-left: 6px; }}
QMenu::indicator:exclusive {{ border-radius: 7px; }}
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked, QMenu::indicator:checked {{
    background: #0b63b6; border-color: {accent}; image: url("{icons}/tick.svg");
}}
QCheckBox::indicator:focus {{ border-color: {text}; }}
QCheckBox::indicator:disabled {{ border-color: {border}; }}
QTabWidget::pane {{ border: none; }}
QTabBar::tab {{ padding: 4px 9px; color: {muted}; border: none; border-bottom: 2px solid transparent; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTabBar::tab:hover {{ color: {text}; }}
QTabBar::tab:selected:focus {{ background: {tint}; }}
QSplitter::handle {{ background: transparent; }}
QTableView, QListView, QTextBrowser {{ border: none; gridline-color: {grid}; }}
QHeaderView::section {{
    background: {surface}; color: {muted}; border: none; border-bottom: 1px solid {border}; padding: 2px 5px;
}}
QProgressBar {{ border: none; background: {grid}; border-radius: 3px; text-align: center; }}
QProgressBar::chunk {{ background: {accent}; border-radius: 3px; }}
QSlider::groove:horizontal {{ height: 4px; background: {border}; border-radius: 2px; }}
QSlider::sub-page:horizontal {{ background: {accent}; border-radius: 2px; }}
QSlider::handle:horizontal {{ width: 12px; margin: -4px 0; border-radius: 6px; background: {accent}; }}
QSlider::handle:horizontal:focus {{ background: {text}; }}
QSlider::handle:horizontal:disabled, QSlider::sub-page:horizontal:disabled {{ background: {border}; }}
QScrollBar {{ background: transparent; }}
QScrollBar:vertical {{ width: 9px; }}
QScrollBar:horizontal {{ height: 9px; }}
QScrollBar::handle {{ background: {border}; border-radius: 3px; margin: 1px; min-height: 24px; min-width: 24px; }}
QScrollBar::handle:vertical {{ min-width: 0; }}
QScrollBar::handle:horizontal {{ min-height: 0; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QFileDialog {{
    backward-icon: url("{icons}/back.svg"); forward-icon: url("{icons}/forward.svg");
    filedialog-parent-directory-icon: url("{icons}/up.svg");
}}
QMenuBar {{ background: {window}; }}
QMenuBar::item:selected {{ background: {tint}; }}
QStatusBar {{ color: {muted}; }}
QToolTip {{ color: {text}; background: {surface}; border: 1px solid {border}; padding: 3px; }}
"""
