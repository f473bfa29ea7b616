"""The choices that a user makes for labelling. A store remembers them."""

from typing import Literal, NamedTuple, get_args

from kb.errors import KbError

Method = Literal["combined", "model", "bootstrap"]
Selection = Literal["confidence", "frequency"]


class Settings(NamedTuple):
    method: Method = "combined"
    selection: Selection = "confidence"
    seed: int = 0

    def changed(
        self, method: Method | None, selection: Selection | None, seed: int | None
    ) -> "Settings":
        for name, value, choices in (
            ("method", method, Method),
            ("selection", selection, Selection),
        ):
            if value not in (None, *get_args(choices)):
                raise KbError(f"'{value}' is not a {name}. Use {', '.join(get_args(choices))}.")
        if seed is not None and not 0 <= seed < 2**63:
            raise KbError(f"The seed {seed} is out of range. Use a whole number from 0 up.")
        return Settings(
            method or self.method, selection or self.selection, self.seed if seed is None else seed
        )
