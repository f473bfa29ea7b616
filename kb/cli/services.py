"""`kb serve`, `export`, `fetch` and `neo4j`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import kb
from kb.cli.jobs import size_of
from kb.cli.opening import base_at, workspace_at
from kb.cli.options import Author, Db, Within
from kb.cli.terminal import count_down, progress_bar, say
from kb.common import credits

app = typer.Typer()
neo4j = typer.Typer(no_args_is_help=True, help="Run a Neo4j server on this computer.")
app.add_typer(neo4j, name="neo4j")

Drawings = Annotated[
    Path | None,
    typer.Option("--glyphs", metavar="FOLDER", help="Sign drawings. Default: those fetched."),
]


@app.command()
def serve(
    port: Annotated[
        int, typer.Option("--port", min=0, max=65535, help="0 picks a free one.")
    ] = 8765,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Do not open a browser.")
    ] = False,
    glyphs: Drawings = None,
    host: Annotated[
        str,
        typer.Option(
            "--host", help="The address to listen on. Any but your own shares it read-only."
        ),
    ] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        typer.Option("--allow-host", help="Another name that visitors may use for this machine."),
    ] = None,
    read_only: Annotated[
        bool, typer.Option("--read-only", help="Share: no key is needed, and nothing is written.")
    ] = False,
    build: Annotated[
        Literal["corpus", "sample"] | None,
        typer.Option(
            "--build",
            help="Build an empty store first; the corpus brings drawings and sites.",
        ),
    ] = None,
    author: Author = None,
    db: Db = None,
) -> None:
    """Open the explorer in a browser."""
    import webbrowser
    from threading import Thread

    from kb.web import server
    from kb.web.glyphs import Glyphs
    from kb.web.site import Site

    def announce(address: str, for_the_browser: str) -> None:
        print(address, flush=True)
        say("The explorer is running. Ctrl-C stops it.")
        if not no_browser:  # a text browser would block until it is closed
            Thread(target=webbrowser.open, args=[for_the_browser], daemon=True).start()

    if build:
        from kb.cli.first_run import build_first

        db = build_first(db, build)
    with workspace_at(db) as workspace:
        site = Site(workspace, Glyphs(glyphs), is_writable=not read_only, author=author)
        server.serve(site, host, port, allow_host or [], announce)


@app.command()
def export(
    kind: Annotated[
        Literal["csv", "graphml", "neo4j", "site", "print", "svg"],
        typer.Argument(help="The form to write."),
    ],
    path: Annotated[
        Path, typer.Argument(help="A new folder; for graphml, print or svg, a new file.")
    ],
    with_notes: Annotated[
        bool, typer.Option("--with-notes", help="Include the notes, and what they move.")
    ] = False,
    glyphs: Drawings = None,
    within: Within = None,
    db: Db = None,
) -> None:
    """Write the graph for other tools, a static site, or tablets for print."""
    if kind == "site":
        say("Writing every page. The whole corpus takes about a minute.")
    with base_at(db) as base, progress_bar(None) as progress:
        base.export(
            kind, path, with_notes=with_notes, glyphs=glyphs, within=within, progress=progress
        )
    say(f"Wrote {path}.")


@app.command()
def fetch(
    cdli: Annotated[
        bool, typer.Option("--cdli", help="CDLI's current texts and catalogue.")
    ] = False,
    glyphs: Annotated[bool, typer.Option("--glyphs", help="Sign drawings and find sites.")] = False,
) -> None:
    """Download into the cache, and print the paths. By default, the pinned corpus."""
    from loaders.cdli import fetch_cdli
    from loaders.pinned import fetch_corpus, fetch_glyphs

    if cdli:
        atf, catalogue = fetch_cdli(count_down)
        print(atf, catalogue, sep="\n")
        say(f'{credits.CDLI}\nLoad them with: kb build "{atf}" --catalog "{catalogue}"')
    if glyphs:
        folder, sites = fetch_glyphs()
        print(folder, sites, sep="\n")
        say(f"{credits.GLYPHS}\n`kb serve` now shows them.")
        say(f'Add the find sites with: kb load --catalog "{sites}"')
    if not (cdli or glyphs):
        print(fetch_corpus())
        say(f"{credits.CDLI}\nLoad it with: kb build")


@neo4j.command()
def start(
    port: Annotated[
        int | None,
        typer.Option("--port", min=1, max=65535, help="For Bolt, on loopback. Default: 7687."),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Do not fetch or serve Neo4j Browser.")
    ] = False,
    build: Annotated[
        list[str] | None,
        typer.Option(
            "--build",
            metavar="SOURCE",
            help="Then load and label a file or folder, `corpus` or `sample`. Repeat for more.",
        ),
    ] = None,
) -> None:
    """Start the server and Neo4j Browser, fetching them the first time, and print its address."""
    from kb.graph.stores.server.local import LocalServer
    from kb.queries.favourites import favourites

    server = LocalServer()
    server.start(port, None if no_browser else favourites(), say)
    print(server.address, flush=True)
    if build:
        from kb.cli.first_run import build_from

        say(size_of(build_from(server.address_with_password, build)))
    say(f"Use it with --db. The user is neo4j; kb finds its password in {server.password_file}.")
    if server.browser_address:
        from kb.graph.stores.server.distribution import is_the_tested_browser

        ours = ", and has our colours and the named questions" if is_the_tested_browser() else ""
        say(f"Neo4j Browser takes the same password{ours}: {server.browser_address}")


@neo4j.command()
def stop() -> None:
    """Stop the server. Its data stays."""
    from kb.graph.stores.server.local import LocalServer

    LocalServer().stop()
    say("Neo4j is stopped.")


@neo4j.command()
def status() -> None:
    """Print the server's address, or fail if it is not running."""
    from kb.graph.stores.server.local import LocalServer

    if address := LocalServer().address:
        print(address)
    else:
        raise kb.KbError("Neo4j is not running. Start it with `kb neo4j start`.")
