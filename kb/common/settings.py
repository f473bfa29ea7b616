"""The choices that a user makes for labelling. A store remembers them."""

from typing import Any, Literal, NamedTuple, get_args

from kb.common.errors import KbError

Method = Literal["combined", "model", "bootstrap"]
Selection = Literal["confidence", "frequency"]
Bootstrapping = Literal["full", "basic"]


class Choices(NamedTuple):
    """Changes to the settings. None leaves one as the store has it."""

    method: Method | None = None
    selection: Selection | None = None
    seed: int | None = None
    bootstrap: Bootstrapping | None = None


class Settings(NamedTuple):
    method: Method = "combined"
    selection: Selection = "confidence"
    seed: int = 0
    bootstrap: Bootstrapping = "full"

    def changed(self, choices: Choices) -> "Settings":
        given: dict[str, Any] = {
            name: value for name, value in choices._asdict().items() if value is not None
        }
        for name, kind in (
            ("method", Method),
            ("selection", Selection),
            ("bootstrap", Bootstrapping),
        ):
            allowed = get_args(kind)
            if name in given and given[name] not in allowed:
                raise KbError(f"'{given[name]}' is not a {name}. Use {', '.join(allowed)}.")
        if not 0 <= given.get("seed", 0) < 2**63:
            raise KbError(f"The seed {choices.seed} is out of range. Use a whole number from 0 up.")
        return self._replace(**given)
