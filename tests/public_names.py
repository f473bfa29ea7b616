"""Every name that a user's program can depend on."""

import dataclasses
import inspect

import typer

import kb
from docs.generate import commands
from kb.cli import app
from kb.graph.cypher.columns import columns
from kb.graph.model.reference import sections
from kb.queries.questions import questions
from kb.web.app import create_app
from kb.web.glyphs import Glyphs
from kb.web.site import Site


def public_names():
    yield from (f"python kb.{name}" for name in kb.__all__)
    for name, method in inspect.getmembers(kb.KnowledgeBase, inspect.isfunction):
        if not name.startswith("_"):
            yield from (f"python {name} {each}" for each in inspect.signature(method).parameters)
    for record in (kb.Report, kb.MovedLabel, kb.Trial, kb.Verdict):
        yield from (f"python {record.__name__}.{each.name}" for each in dataclasses.fields(record))
    yield from (f"command kb {each.opts[0]}" for each in typer.main.get_command(app).params)
    for name, command in commands():
        yield f"command {name}"
        flags = (flag for each in command.params for flag in each.opts if flag.startswith("-"))
        yield from (f"command {name} {flag}" for flag in flags)
    for section in sections():
        yield f"graph {section.name}"
        yield from (f"graph {section.name}.{each.name}" for each in section.properties)
    for name, question in questions().items():
        yield from (f"question {name} -p {each.name}" for each in question.parameters)
        yield from (f"question {name} column {each}" for each in columns(question.cypher))
    for rule in create_app(Site(None, Glyphs(None))).url_map.iter_rules():
        yield f"route {rule}"
