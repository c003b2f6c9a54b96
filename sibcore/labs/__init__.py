"""Labs: a pure function from controls to a picture, live in JupyterLab and in the book."""

from ..pictures import Chart, Picture, Plane, name_of, names_of, number, pair
from .controls import Choice, NormSwitch, Player, Slider, Toggle
from .draggable import Probe, Selection, Targets
from .model import Lab, Recipe, lab

__all__ = [
    "Chart",
    "Choice",
    "Lab",
    "NormSwitch",
    "Picture",
    "Plane",
    "Player",
    "Probe",
    "Recipe",
    "Selection",
    "Slider",
    "Targets",
    "Toggle",
    "lab",
    "name_of",
    "names_of",
    "number",
    "pair",
]
