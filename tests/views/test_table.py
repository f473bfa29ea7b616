"""A tablet as a table, from the command and in the explorer."""

import csv

import kb
from tests.parts import cypher, explorer, kb_json, run_kb, tablet, text_of


def table(tablet_id, db):
    return kb_json("show", tablet_id, "--table", "--db", db)


def test_a_herd_is_owners_by_animals_with_its_losses_and_doubt(real_db):
    rows = table("P008294", real_db)
    animals = ["M367", "M346", "M006", "M362~a", "M367~a", "M346~a", "M006@g"]
    numbers = ["first line", *animals, "sum"]
    assert list(rows[0]) == ["group", "from", *numbers, *(f"{each} in words" for each in numbers)]
    assert [rows[2][each] for each in numbers] == [47, 8, 6, 6, 10, 2, 1, 1, 81]
    assert rows[2]["first line in words"] == "|M362+M384~a|: 47 in D (>99%)"
    assert (rows[0]["M006"], rows[0]["M367 in words"].endswith("%)")) == (None, True)
    assert rows[4]["M367 in words"] == "lost, written [M367] , [...]"
    assert (rows[5]["group"], rows[5]["from"]) == ("lost", "2 lines broken")
    assert "\u2265 10" in rows[8]["first line in words"]


def test_a_herd_with_a_lost_or_undecided_amount_has_at_least_its_sum(real_db):
    rows = table("P008294", real_db)
    assert [row["sum in words"].split(" (")[0] for row in rows[2:4]] == [
        "81 count",
        "\u2265 25 count",
    ]
    assert rows[4]["sum in words"].startswith("\u2265")
    mixed = table("P008844", real_db)
    assert [(row["sum count"], row["sum volume"]) for row in mixed[-2:]] == [
        (102, 51),
        (None, None),
    ]


def test_totals_stand_beneath_their_columns_and_say_whether_they_close(real_db):
    totals = table("MDP 17, 112", real_db)[-1]
    assert totals["group"] == "totals"
    assert [totals[each] for each in ("M317", "M373", "M072")] == [12, 3, 9]
    assert all(totals[f"{each} in words"].endswith("closes") for each in ("M317", "M373", "M072"))
    assert totals["M054 in words"].endswith("cannot be checked")
    assert table("P008185", real_db)[-1]["M288 in words"].count("cannot be checked") == 2


def test_the_command_prints_each_run_beside_its_closing_line(real_embedded, accounts):
    [entries] = (each.tablet.entries for each in accounts if each.id == "P008844")
    _, second, _, _ = (each.text for each in entries[::2])
    printed = run_kb("show", "P008844", "--table", "--db", real_embedded).stdout
    assert {" ".join(line.split()) for line in printed.splitlines()} >= {
        "obv. 3 (group 2)",
        f"lines {second}: 973 in D",
        "M288 486.5 in C",
        "sum 973 count; 486.5 volume",
    }


def test_the_explorer_leads_to_the_table_and_its_csv(real_db, accounts):
    with explorer(real_db) as client:
        assert 'href="/tablet/P008844/table"' in client.get("/tablet/P008844").text
        assert '/table"' not in client.get("/tablet/P008014").text
        assert client.get("/tablet/P008844/table").text.count("\u2713 closes") == 2
        download = client.get("/tablet/P008844/table?format=csv").text.lstrip("\ufeff")
        assert client.get("/tablet/P008014/table").status_code == 404
        assert "27 too much" in client.get("/tablet/P008004").text
        evidence = text_of(client.get("/test?claim=M288+per+M054+is+1/2").text)
        pairs = client.get("/ratio/M054:M288:2").text
    rows = list(csv.DictReader(download.splitlines()))
    assert [float(row["M288"]) for row in rows] == [728, 486.5, 51, 1265.5]
    [entries] = (each.tablet.entries for each in accounts if each.id == "P008844")
    count, grain = (e for e in entries if e.surface == "obverse" and e.label in ("5", "6"))
    assert (count.atf in pairs, grain.atf in pairs) == (True, True)
    assert f"{grain.text} {grain.amount} per {count.text} {count.amount}" in evidence


def test_every_line_of_every_table_is_in_it_once(real_embedded):
    tablets = cypher(
        real_embedded, "MATCH (t:Tablet) WHERE t.grouped_by IS NOT NULL RETURN t.id AS id"
    )
    assert len(tablets) > 30
    with explorer(real_embedded) as client:
        for key in (row["id"] for row in tablets):
            rows = client.get(f"/tablet/{key}/table?format=json").json["table"]["rows"]
            shown = [
                (numeral["id"], row["group"])
                for row in rows
                for lines in row.get("cells", {}).values()
                for line in lines
                if not line.get("is_name_only")
                for numeral in line["numerals"]
            ]
            stored = cypher(
                real_embedded,
                "MATCH (:Tablet {id: $id})-->(e:Entry)-->(n:Numeral) WHERE e.role <> 'edge' "
                "RETURN n.id AS id, e.group AS number",
                id=key,
            )
            assert sorted(shown) == sorted(tuple(row.values()) for row in stored), key


def test_what_has_no_table_says_why(real_embedded):
    for name, cause in (("P008014", "has no table"), ("M288", "not a tablet")):
        done = run_kb("show", name, "--table", "--db", real_embedded)
        assert (done.returncode, done.stdout, cause in done.stderr) == (1, "", True)


def test_a_table_follows_a_correction(embedded_db, atf):
    lines = [line for n in range(3) for line in (f"M80{n} M700 , 8(N01)", "M701 , 1(N39B)")]
    with kb.open(embedded_db) as base:
        base.load(atf(tablet(1, *lines)))
        assert table("X000001", embedded_db)[0]["M701"] == 0.2
        base.add_note("correction", "X000001:3:num", "2(N39B)")
    assert table("X000001", embedded_db)[0]["M701"] == 0.4
