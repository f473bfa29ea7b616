"""How each kind of node is drawn in other people's tools."""

from typing import NamedTuple


class Appearance(NamedTuple):
    colour: str  # as in the explorer, and dark enough for white text
    caption: str = "id"


_GREY = "#70665d"
APPEARANCE = {
    "Tablet": Appearance("#1d5c8a"),
    "Seal": Appearance("#3f4c8a"),
    "Entry": Appearance("#56778f", "text"),
    "Sign": Appearance("#9a4a21"),
    "Sequence": Appearance("#a3593a"),
    "Digit": Appearance("#2f5a2f"),
    "System": Appearance("#2a231d"),
    "Numeral": Appearance("#4c7a4c", "notation"),
    "Feature": Appearance(_GREY),
    "Sum": Appearance("#6b4c8a"),
    "Ratio": Appearance("#8f6a14"),
    "Rate": Appearance("#8f6a14"),
    "Finding": Appearance("#a12a2a", "kind"),
    "Note": Appearance("#1f7470", "text"),
    "Build": Appearance(_GREY),
}
