"""`kb --help`, with the commands under their uses."""

from typing import Any

from typer.core import TyperGroup

USES = {
    "Load and label": ("build", "load", "convert", "label", "status", "check", "fetch"),
    "Look": ("serve", "show", "read", "concordance", "compare"),
    "Ask": ("totals", "ask", "query", "schema"),
    "Test ideas": ("test", "try", "dossier", "note", "values"),
    "Publish and verify": ("export", "evaluate", "reproduce"),
    "Run a server": ("neo4j",),
}


class CommandsByUse(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for use, names in USES.items():
            rows = [(name, self.commands[name].get_short_help_str(limit=200)) for name in names]
            with formatter.section(use):
                formatter.write_dl([(name.ljust(width), summary) for name, summary in rows])
