"""Pictures: described once in `scene`, then drawn as SVG or with matplotlib."""

from .drawing import draw, show
from .palette import COLORS
from .scene import Chart, Picture, Plane
from .words import name_of, names_of, number, pair

__all__ = [
    "COLORS",
    "Chart",
    "Picture",
    "Plane",
    "draw",
    "name_of",
    "names_of",
    "number",
    "pair",
    "show",
]
