"""An ordinary file gives the same result as a clean one, or says why not."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from loaders import limits
from loaders.corpus import read_corpus
from loaders.errors import InputError
from tests.loaders.invariants import PIECES, check_parser
from tests.parts import CLEAN, parsed, tablet

TEXT = CLEAN.read_text()


def meaning(corpus):
    return [
        (e.id, e.surface, e.column, e.role, e.signs, e.numerals)
        for found in corpus.tablets.values()
        for e in found.entries
    ]


@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        ("clean", []),
        ("catalogue-text-above", ["skipped"]),
        ("mistyped-tags", ["repair"] * 4),
        ("mistyped-tokens", ["repair"] * 3),
        ("with-proto-cuneiform", ["left-out"]),
    ],
)
def test_example_files(name, kinds):
    corpus = read_corpus([CLEAN.with_stem(name)])
    assert meaning(corpus) == meaning(parsed(TEXT))
    assert [problem.kind for problem in corpus.problems] == kinds


def test_a_duplicate_keeps_the_later_text_and_names_both_places():
    path = CLEAN.with_stem("duplicate-tablet")
    corpus = read_corpus([path])
    assert corpus.tablets["X900001"].entries[1].numerals[0].notation == "3(N01)"
    assert str(corpus.problems[0]).startswith(f"{path}:13: X900001 is also at {path}:1;")


@pytest.mark.parametrize(
    ("clean", "slip"),
    [
        ("3'. ", "3\u2019. "),
        ("3'. ", "3\u2032.\u00a0"),
        ("3'. ", "3'."),
        ("3'. ", "3`. "),
        ("3'. ", "3\uff40. "),
        ("3'. ", ""),
        ("2. ", "2) "),
        ("M131~d", "M131\u02dcd"),
        ("M288", "\uff2d288"),
        ("M288", "m288"),
        ("M288", "M 288"),
        ("(N14)", "(n14)"),
        ("(N14) ", "( N14 )"),
        ("|M175+M131~d|", "M175+M131~d"),
        ("@reverse", "@Reverse?"),
        ("@reverse", "@rev."),
        ("@reverse", "@revrese"),
        ("@reverse", "reverse"),
        ("@reverse", "$reverse"),
        ("@obverse", "@oberse"),
        ("@column 1", "@column1"),
        ("&X900001", "& x900001"),
        ("&X900001", "X900001"),
        ("&X900001 =", "&X900001"),
        ("2(N01)\n3'.", "2(N01) 3'."),
        ("3(N39B)\n@reverse\n", "3(N39B)@reverse "),
        ("Example 1\n", "Example 1 "),
        (",\n# header", ", # header"),
    ],
)
def test_a_slip_is_mended_and_reported(clean, slip):
    corpus = parsed(TEXT.replace(clean, slip))
    assert meaning(corpus) == meaning(parsed(TEXT))
    assert {problem.kind for problem in corpus.problems} == {"repair"}


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace("\n", "  \n\n"),
        TEXT.replace(" ", "\t"),
        TEXT.replace(" ,", ","),
        TEXT.replace("@column 1", "@column i"),
        TEXT.replace("1(N14) 3(N39B)", "1(N14)\n  3(N39B)"),
        "".join(f"    {line}" for line in TEXT.splitlines(True)),
    ],
)
def test_layout_is_no_problem(text):
    corpus = parsed(text)
    assert (meaning(corpus), corpus.problems) == (meaning(parsed(TEXT)), [])


def test_a_remark_with_an_ampersand_starts_no_tablet():
    corpus = parsed(TEXT.replace("@reverse", "& 2 lines broken\n@reverse"))
    [found] = corpus.tablets.values()
    assert (len(found.entries), found.broken_surfaces) == (4, {"obverse"})


def test_tablets_are_parted_in_mid_line_and_at_catalogue_text():
    second = TEXT.replace("X900001", "X900002")
    for joint in ("", "\n\nPrimary publication: Example 2\nAuthor(s): \nTransliteration:\n"):
        corpus = parsed(TEXT.rstrip(), joint, second)
        assert [each.text.atf for each in corpus.tablets.values()] == [TEXT.strip(), second.strip()]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("&P000002 = A\n#atf: lang sux\n@obverse\n1. 3(disz) udu\n", "language is 'sux'"),
        ("&P000002 = A\n#atf: lang qpc\n1. 3(N01) ,\n2. 1(N14) ,\n", "numeral first"),
        ("&P000002 = A\n1. 3(N01) SZE~a\n", "signs are not proto-Elamite"),
        ("&Nameless = A\n@tablet\n1. M700 , 1(N01)\n", "an id is P or X"),
        (tablet(2, *["M700 , 1(N01)"] * limits.TABLET_LINES), "over the limit"),
    ],
    ids=range(5),
)
def test_what_is_left_out_has_a_reason_and_harms_no_other_tablet(text, reason):
    corpus = parsed(TEXT, text)
    assert meaning(corpus) == meaning(parsed(TEXT))
    assert [(each.kind, reason in each.message) for each in corpus.problems] == [("left-out", True)]


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(files):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:gz") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return data.getvalue()


BYTES = TEXT.encode()
FORMS = {
    "utf-8-sig": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "crlf": BYTES.replace(b"\n", b"\r\n"),
    "coloured": BYTES.replace(b"@reverse", b"\x1b[1;32m@reverse\x1b[0m"),
    "cr": BYTES.replace(b"\n", b"\r"),
    "gzip": gzip.compress(BYTES),
    "bzip2": bz2.compress(BYTES),
    "xz": lzma.compress(BYTES),
    "zip": zipped({"a/b.ATF": BYTES, "__MACOSX/._b.atf": b"\0" * 99, "photo.png": b"\0" * 99}),
    "tar": tarred({"../escaped.atf": BYTES}),
}


@pytest.mark.parametrize("form", FORMS)
def test_encodings_and_archives(form, tmp_path):
    path = tmp_path / "inner" / "file"
    path.parent.mkdir()
    path.write_bytes(FORMS[form])
    assert meaning(read_corpus([path])) == meaning(parsed(TEXT))
    assert sorted(tmp_path.rglob("*")) == [path.parent, path]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-be", "cp1252", "mac_roman"])
def test_no_other_encoding_is_guessed(encoding, tmp_path):
    (path := tmp_path / "file").write_bytes(TEXT.replace("'", "\u2019").encode(encoding))
    with pytest.raises(InputError, match="--encoding"):
        read_corpus([path])
    assert meaning(read_corpus([path], encoding)) == meaning(parsed(TEXT))


@pytest.mark.parametrize("name", ["klingon", "base64", "rot13", "\0"])
def test_what_is_no_encoding_is_named(name, atf):
    with pytest.raises(InputError, match=r"not an encoding|not valid"):
        read_corpus([atf(TEXT)], name)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(BYTES)[:-20], "Cannot unpack"),
        (zipped({"a.atf": BYTES})[:-30], "Cannot unpack"),
        (zipped({"[Content_Types].xml": b""}), "Office document"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(16)) * 50, "not a text file"),
        (gzip.compress(b" " * 9000), "over the limit"),
        (b" " * 9000, "over the limit"),
        (zipped({f"{n}.atf": b" " * 4000 for n in range(3)}), "unpacks to over"),
        (
            gzip.compress(gzip.compress(gzip.compress(gzip.compress(gzip.compress(BYTES))))),
            "too deeply",
        ),
    ],
    ids=range(9),
)
def test_refusals_name_the_cause(data, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 5000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10_000)
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read_corpus([tmp_path / "file"])


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({f"{n}.atf": b" " * 4000 for n in range(3)}, "unpacks to"),
        ({"a.atf": b" " * 6000}, "one file"),
    ],
)
def test_a_zip_is_refused_from_its_directory(files, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 5000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10_000)
    # With no member that can be opened, only the directory can give the cause.
    data = zipped({"0": b"", **files})
    (tmp_path / "file").write_bytes(data[:4] + data[4:].replace(b"PK\x03\x04", b"PK??"))
    with pytest.raises(InputError, match=f"limit of \\d+ MB.*{cause}|{cause}.*limit of"):
        read_corpus([tmp_path / "file"])


def test_a_zip_of_too_many_files_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ARCHIVE_MEMBERS", 3)
    data = zipped(dict.fromkeys("abcd", b""))
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(InputError, match="over the limit of 3 files"):
        read_corpus([tmp_path / "file"])


def test_an_overlong_line_is_kept_unread():
    corpus = parsed(tablet(1, "M700 " * 999, "M700 , 1(N01)"))
    assert "over the limit" in corpus.problems[0].message
    assert [entry.id for entry in corpus.tablets["X000001"].entries] == ["X000001:3"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=40).map("".join))
@example("")
@example("1. M700 , 1(N01) M700< M700")
@example("1. M700\n M701@obverse")  # a continuation line that runs into a tag
@example("``\n\ufffd`")
def test_the_parser_never_raises_and_loses_no_line(text):
    check_parser(text)
