"""The interactive Cypher shell."""

import re

import platformdirs
from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.completion import WordCompleter
from prompt_toolkit.history import FileHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from kb.cli.options import OutputFormat
from kb.cli.output import print_results
from kb.cli.terminal import say
from kb.common.errors import KbError
from kb.graph.model import EDGES, NODES, PROPERTY_NAMES
from kb.queries.script import Script, is_complete
from loaders.cache import APPLICATION

_KEYWORDS = (
    "MATCH",
    "OPTIONAL",
    "WHERE",
    "RETURN",
    "WITH",
    "UNWIND",
    "ORDER BY",
    "LIMIT",
    "DISTINCT",
)
_LEAVE = ("exit", "quit")


def run_shell(store: str, script: Script, form: OutputFormat) -> None:
    history = platformdirs.user_state_path(APPLICATION, ensure_exists=True) / "history"
    session: PromptSession[str] = PromptSession(
        "kb> ",
        history=FileHistory(history),
        completer=WordCompleter(_words_that_fit, ignore_case=True, pattern=re.compile(r"\w+")),
        complete_while_typing=False,
        multiline=True,
        key_bindings=_enter_runs_when_complete(),
    )
    say(f"Cypher on {store}. End a query with ;. Tab completes, and Ctrl-D leaves.")
    say("`:test` sets the last query's rows against chance.")
    while not script.has_ended:
        try:
            text = session.prompt()
            if _leaves(text):
                return
            print_results(script.run(text), form)
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        except KbError as error:
            say(f"Error: {error}")


def _leaves(text: str) -> bool:
    return text.strip("; \n").lower() in _LEAVE


def _words_that_fit() -> list[str]:
    """Straight after a colon, only a label or a type."""
    typed = get_app().current_buffer.document.text_before_cursor
    if re.search(r":\w*$", typed):
        return [*NODES, *EDGES]
    return [*_KEYWORDS, *NODES, *EDGES, *PROPERTY_NAMES]


def _enter_runs_when_complete() -> KeyBindings:
    bindings = KeyBindings()

    @bindings.add("enter")
    def _(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if is_complete(buffer.text) or _leaves(buffer.text):
            buffer.validate_and_handle()
        elif buffer.text.strip():
            buffer.newline()

    return bindings
