"""What is kept between jobs only ever saves time."""

import shutil
from contextlib import closing
from pathlib import Path
from random import Random

import pytest

import kb
from kb.analysis.corrections import Corrected
from kb.analysis.labelling.fitting import FittedCorpus
from kb.common.settings import Settings
from kb.corpus import cache
from kb.corpus.cache import Cache
from kb.corpus.corpus import Corpus
from kb.corpus.plain_fit import PlainFit
from kb.graph.stores.opening import open_store
from kb.graph.tables import Tables
from kb.jobs.rows import labelled
from kb.notes.note import Note
from kb.notes.placing import apply_notes
from tests.parts import SMALL, parsed, reading, store_only, tablet, whole_graph

OTHER_TEXTS = [
    tablet(3, "M701 , 1(N14)", "M702 , 2(N14)", "M703 , 2(N01)"),
    tablet(4, "M701~a , 2(N01)", "M701~a , 3(N01)", reverse=["M701~a , 5(N01)"]),
    tablet(3, "M704 , 1(N01)", "M701 , 1(N14)", "M702 , 2(N14)") + "# seal 1 = PES0701\n",
]
NOTES = [
    *(("label", f"X000003:{line}:num", system) for line in (2, 3) for system in "CDS"),
    *(("assumption", sign, said) for sign in ("M701", "M702~*") for said in ("count", "C")),
    ("correction", "X000001:4", "M701 , 1(N14)"),
    ("merge", "M702", "M701"),
    ("comment", "X000002", "A thought."),
    ("value", "M701", "ku"),
    ("dossier", "some", "sign M702"),
]


def folder_of(db):
    with closing(open_store(db)) as store:
        return store.cache_folder


def built_afresh(db, folder):
    """The same tablets, notes and settings, in a store that has never had any others."""
    with closing(open_store(db)) as store, kb.open(folder) as base:
        source = folder.with_suffix(".atf")
        source.write_text("".join(f"{each.atf}\n" for each in store.tablets()), "utf-8")
        base.load(source)
        with closing(open_store(folder)) as fresh:
            fresh.add_notes(store.notes())
        base.label(method=store.manifest().settings.method)
    return folder


def without_origins(db):
    nodes, edges = whole_graph(db)
    del nodes["Build"]
    for row in nodes["Tablet"].values():
        del row["source"], row["line"], row["atf"]
    return nodes, edges


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_after_any_notes_removals_and_loads_the_graph_is_a_fresh_builds(
    seed, base, db, atf, tmp_path
):
    random = Random(seed)
    base.build(atf(SMALL))
    for step in range(4):
        for _ in range(3):
            notes, choice = list(base.notes().id), random.random()
            with kb.open(db) as other:
                user = random.choice([base, other])  # from what is in memory, or from the files
                if choice < 0.15:
                    user.load(atf(random.choice(OTHER_TEXTS)))
                elif choice < 0.35 and notes:
                    user.remove_note(random.choice(notes))
                else:
                    user.add_note(*random.choice(NOTES))
        if step in (1, 2):
            base.label(method="bootstrap" if step == 1 else "combined")
        assert without_origins(db) == without_origins(built_afresh(db, tmp_path / f"fresh-{step}"))


def test_the_rows_that_notes_do_not_reach_would_come_out_the_same(real_results, monkeypatch):
    fitted = real_results.fitted
    notes = [
        Note("a", "assumption", "M376", "S", "", "1"),
        Note("b", "assumption", "header M305", "volume", "", "2"),
    ]
    noted = fitted.labelling(apply_notes({t.id: t for t in fitted.tablets}, notes).labels)
    reached, unnoted = labelled.rows_reached(fitted.without_notes, noted), Tables()
    assert 100 < len(reached) < len(noted.model.mates.amounts)
    uncorrected = Corrected(fitted, fitted.tablets)
    labelled.add_labels(unnoted, real_results, uncorrected)
    by_reach, whole = unnoted.copy(), unnoted.copy()
    labelled.apply_labelling(by_reach, uncorrected, noted)
    monkeypatch.setattr(labelled, "rows_reached", lambda *_: range(len(noted.model.mates.amounts)))
    monkeypatch.setattr(labelled, "_objects_noted", lambda _: range(len(noted.model.design.names)))
    labelled.apply_labelling(whole, uncorrected, noted)
    assert by_reach.nodes == whole.nodes != unnoted.nodes


def test_a_fit_comes_back_from_its_file_as_it_was(real_results, tmp_path):
    fitted, key = real_results.fitted, cache.key_of("a key")
    Cache(tmp_path).write("fit", key, PlainFit.of(fitted))
    again = FittedCorpus(fitted.accounts, Settings())
    Cache(tmp_path).read("fit", key, PlainFit).restore(again)
    assert again.arithmetic == fitted.arithmetic
    assert again.decisions.combined.labels == fitted.decisions.combined.labels


def test_a_label_parses_searches_and_fits_nothing_again(base, db, atf, monkeypatch):
    base.build(atf(SMALL))
    store_only(db, ("label", "X000003:2:num", "S"))
    for name in (
        "corpus.corpus.parse_tablet",
        "analysis.labelling.fitting.arithmetic_of",
        "analysis.searches.Places",
    ):
        monkeypatch.setattr(f"kb.{name}", None)
    with kb.open(db) as other:
        assert other.label().bases["note"] == 1
        assert other.test("M701 is a volume").supporting
        assert other.test("M800 with M701").q == 1
    monkeypatch.undo()
    shutil.rmtree(folder_of(db))
    base.add_note("label", "X000003:3:num", "S")
    assert base.last_report().bases["note"] == 2


def flip_a_byte(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)


def reshape(path):
    Cache(path.parent).write(path.name, path.read_bytes()[:16], ["not", {"what": "is expected"}])


def make_a_folder(path):
    path.unlink()
    path.mkdir()


HARMS = [Path.unlink, flip_a_byte, lambda path: path.write_bytes(b""), reshape, make_a_folder]


@pytest.mark.parametrize("harm", HARMS)
def test_a_missing_or_damaged_cache_costs_only_time(harm, embedded_db, built, caplog):
    with kb.open(built(embedded_db)) as base:
        base.add_note("assumption", "M702", "D")
        base.label()
        graph, verdict = whole_graph(embedded_db), base.test("M701 is a volume")
    for name in ("fit", "tablets", "rows"):
        harm(folder_of(embedded_db) / name)
        with kb.open(embedded_db) as base:
            assert base.test("M701 is a volume") == verdict
            base.label()
        assert whole_graph(embedded_db) == graph
    assert not caplog.records


def test_a_cache_of_other_tablets_settings_or_code_is_not_used(embedded_db, built, monkeypatch):
    def has_rows(corpus):
        return corpus.cache.has("rows", corpus.text_key)

    with reading(built(embedded_db)) as reader:
        corpus = reader.corpus
        assert has_rows(corpus.changed())
        assert not has_rows(corpus.changed(tablets=parsed(OTHER_TEXTS[0]).tablets))
        assert not has_rows(Corpus(reader.store.tablets, [], Settings(seed=9), corpus.cache))
        monkeypatch.setattr(cache, "_code", lambda: "another release")
        assert not has_rows(corpus.changed())
