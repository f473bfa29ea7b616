"""What is kept between jobs only ever saves time."""

import shutil
from contextlib import closing
from pathlib import Path
from random import Random

import pytest

import kb
from kb.common.settings import Settings
from kb.graph.stores.opening import open_store
from kb.graph.tables import Tables
from kb.jobs import cache
from kb.jobs.kept import Kept
from kb.jobs.plain_fit import PlainFit
from kb.jobs.rows import labelled
from kb.labelling.fitting import FittedCorpus
from kb.notes.note import Note
from kb.notes.placing import apply_notes
from tests.parts import SMALL, tablet, whole_graph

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
        del row["source"], row["line"], row["atf"], row["_digest"]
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
            if choice < 0.15:
                base.load(atf(random.choice(OTHER_TEXTS)))
            elif choice < 0.35 and notes:
                base.remove_note(random.choice(notes))
            else:
                base.add_note(*random.choice(NOTES))
            # By turns from what is in memory, and from the files.
            with kb.open(db) as other:
                random.choice([base, other]).label(method="bootstrap" if step == 2 else "combined")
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
    labelled.add_labels(unnoted, real_results)
    by_reach, whole = unnoted.copy(), unnoted.copy()
    labelled.apply_labelling(by_reach, fitted, noted)
    monkeypatch.setattr(labelled, "rows_reached", lambda *_: range(len(noted.model.mates.amounts)))
    monkeypatch.setattr(labelled, "_objects_noted", lambda _: range(len(noted.model.design.names)))
    labelled.apply_labelling(whole, fitted, noted)
    assert by_reach.nodes == whole.nodes != unnoted.nodes


def test_a_fit_comes_back_from_its_file_as_it_was(real_results, tmp_path):
    fitted, key = real_results.fitted, cache.key_of("a key")
    cache.write(tmp_path / "fit", key, PlainFit.of(fitted))
    again = FittedCorpus(fitted.accounts, Settings())
    cache.read(tmp_path / "fit", key, PlainFit).restore(again)
    assert again.arithmetic == fitted.arithmetic
    assert again.decisions.combined.labels == fitted.decisions.combined.labels


def test_a_label_parses_searches_and_fits_nothing_again(base, db, atf, monkeypatch):
    base.build(atf(SMALL))
    base.add_note("label", "X000003:2:num", "S")
    for name in (
        "jobs.kept.parse_tablet",
        "labelling.fitting.arithmetic_of",
        "signs.searching.Places",
    ):
        monkeypatch.setattr(f"kb.{name}", None)
    with kb.open(db) as other:
        assert other.label().bases["note"] == 1
        assert other.test("M701 is a volume").supporting
        assert other.test("M800 with M701").q == 1
    shutil.rmtree(folder_of(db))
    base.add_note("label", "X000003:3:num", "S")
    assert base.label().bases["note"] == 2


def flip_a_byte(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)


def reshape(path):
    cache.write(path, path.read_bytes()[:16], ["not", {"what": "is expected"}])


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
    with closing(open_store(built(embedded_db))) as store:
        tablets = list(Kept(store).tablets(store.tablets()).values())
        assert Kept(store).rows(tablets, Settings())
        assert not Kept(store).rows(tablets[1:], Settings())
        assert not Kept(store).rows(tablets, Settings(seed=9))
        monkeypatch.setattr(cache, "_code", lambda: "another release")
        assert not Kept(store).rows(tablets, Settings())
