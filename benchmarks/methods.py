"""Every method of the Python interface, on a store that is open already."""

from collections.abc import Callable, Iterator

import kb
from benchmarks.measuring import Measure, Run, timed
from benchmarks.subjects import QUERY, TESTED_QUERY, Subjects


def methods(base: kb.KnowledgeBase, of: Subjects) -> Iterator[tuple[str, Measure]]:
    def test_rows(turn: int) -> Run:
        rows = base.query(TESTED_QUERY)
        return timed(lambda: base.test_rows(rows))

    def test_saved(turn: int) -> Run:
        base.add_note("claim", of.claim(turn))
        return timed(base.test_saved)

    def remove_note(turn: int) -> Run:
        note = base.add_note("label", of.numeral(-turn - 1), "D")
        return timed(lambda: base.remove_note(note))

    sign, tablet = of.signs[0], of.tablets[0]
    calls: dict[str, Callable[[int], object]] = {
        "status": lambda turn: base.status(),
        "query": lambda turn: base.query(QUERY),
        "ask": lambda turn: base.ask("reading-distribution"),
        "select": lambda turn: base.select(f"sign {sign}"),
        "totals": lambda turn: base.totals(),
        "dossier": lambda turn: base.dossier(f"sign {of.signs[turn]}"),
        "compare": lambda turn: base.compare(tablet, of.tablets[turn + 1]),
        "compare_edition": lambda turn: base.compare_edition(of.tablet_file()),
        "concordance": lambda turn: base.concordance(sign),
        "spell": lambda turn: base.spell(tablet, of.values_file()),
        "test": lambda turn: base.test(of.claim(turn)),
        "trial, a tablet": lambda turn: base.trial(text=of.atf),
        "trial, an assumption": lambda turn: base.trial(assume=f"{of.signs[turn]} is D"),
        "trial, a merge": lambda turn: base.trial(merge=of.merge(turn)),
        "sign_network": lambda turn: base.sign_network(),
        "export": lambda turn: base.export("csv", of.new_path("csv"), with_notes=True),
        "build": lambda turn: base.build(of.tablet_file()),
        "load": lambda turn: base.load(),
        "convert": lambda turn: base.convert(),
        "label": lambda turn: base.label(),
        "last_report": lambda turn: base.last_report(),
        "add_note": lambda turn: base.add_note("label", of.numeral(turn + 20), "S"),
        "import_notes": lambda turn: base.import_notes(of.comments_file(f"Seen {turn}.")),
        "import_values": lambda turn: base.import_values(of.values_file(), name=f"own{turn}"),
        "notes": lambda turn: base.notes(),
    }
    for name, call in calls.items():
        yield f"base.{name}", lambda turn, call=call: timed(lambda: call(turn))
    for measure in (test_rows, test_saved, remove_note):
        yield f"base.{measure.__name__}", measure
