"""The package `kb` is a knowledge base for proto-Elamite. Start with `kb.open`.

What it exports is public, and everything else in `kb.*` and `loaders.*` is internal. It raises
`kb.KbError` for anything that the user can put right.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from kb.common.errors import KbError

__all__ = ["KbError", "KnowledgeBase", "MovedLabel", "Report", "Trial", "Verdict", "open"]

if TYPE_CHECKING:
    from kb.api import KnowledgeBase, open
    from kb.jobs.changes import MovedLabel
    from kb.jobs.report import Report
    from kb.workbench.claims.verdict import Verdict
    from kb.workbench.trials import Trial
else:
    # Imported on first use, since commands such as `kb read` need none of them.
    _HOMES = {
        "KnowledgeBase": "api",
        "open": "api",
        "MovedLabel": "jobs.changes",
        "Report": "jobs.report",
        "Trial": "workbench.trials",
        "Verdict": "workbench.claims.verdict",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'kb' has no attribute '{name}'")
        return getattr(import_module(f"kb.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
