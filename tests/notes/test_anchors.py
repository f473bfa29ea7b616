"""After any edits to a tablet, a note is on its own line or is flagged."""

import zlib
from itertools import count
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kb.notes.anchors import anchor_of, find_entry
from tests.parts import parsed, tablet


class Line(NamedTuple):
    surface: str
    sign: int
    is_noted: bool = False


SURFACES = st.sampled_from(["obverse", "reverse"])
LINES = st.lists(
    st.builds(Line, SURFACES, st.integers(1, 5), st.just(False)), min_size=1, max_size=9
)


def tablet_of(lines):
    text = "".join(f"@{each.surface}\n9. M{each.sign} ,\n" for each in lines)
    return parsed("&X000001\n", text).tablets["X000001"]


def edit(lines, draw, sign, kinds):
    kind, at = draw(st.sampled_from(kinds)), draw(st.integers(0, max(0, len(lines) - 1)))
    if kind == "insert" or not lines:
        lines.insert(draw(st.integers(0, len(lines))), Line(draw(SURFACES), sign))
    elif kind == "change":
        lines[at] = lines[at]._replace(sign=sign)
    elif kind == "delete":
        del lines[at]
    else:
        moved = lines.pop(at)._replace(surface=draw(SURFACES))
        lines.insert(draw(st.integers(0, len(lines))), moved)


def noted(lines, draw):
    at = draw(st.integers(0, len(lines) - 1))
    lines[at] = lines[at]._replace(is_noted=True)
    before = tablet_of(lines)
    return lines[at], anchor_of(before, before.entries[at])


def check(lines, original, anchor):
    after = tablet_of(lines)
    if found := find_entry(after, anchor):
        assert lines[after.entries.index(found)] == original


@settings(max_examples=1000)
@given(LINES, st.integers(1, 8), st.data())
def test_any_number_of_edits(lines, edits, data):
    """New text is new here, and twins stay in order: no text shows an exchange of equal lines."""
    original, anchor = noted(lines, data.draw)
    has_twin = sum(each.sign == original.sign for each in lines) > 1
    for sign, _ in zip(count(100), range(edits)):
        edit(
            lines, data.draw, sign, ["insert", "change", "delete", *([] if has_twin else ["move"])]
        )
    check(lines, original, anchor)


@settings(max_examples=1000)
@given(LINES, st.integers(1, 5), st.data())
def test_an_edit_that_copies_another_line(lines, sign, data):
    original, anchor = noted(lines, data.draw)
    edit(lines, data.draw, sign, ["insert", "change"])
    check(lines, original, anchor)


@given(LINES, st.data())
def test_lines_that_are_only_added_lose_no_note(lines, data):
    original, anchor = noted(lines, data.draw)
    for sign in (100, 101, 102):
        edit(lines, data.draw, sign, ["insert"])
    after = tablet_of(lines)
    assert find_entry(after, anchor) == after.entries[lines.index(original)]


@pytest.mark.parametrize(
    ("before", "index", "after", "expected"),
    [
        ("ababa", 2, "ababa", 2),
        ("abaca", 2, "xabaca", 3),
        ("abc", 0, "bca", 2),
        ("aab", 1, "aaab", None),
        ("abaca", 2, "abxca", None),
        ("bacae", 1, "bacxe", 1),
        ("aa", 0, "ax", None),
        ("bacd", 1, "bxca", None),
    ],
)
def test_a_repeated_line_is_followed_only_where_that_is_safe(before, index, after, expected):
    old, new = (
        parsed(tablet(1, *(f"M{ord(letter)} ," for letter in letters))).tablets["X000001"]
        for letters in (before, after)
    )
    found = find_entry(new, anchor_of(old, old.entries[index]))
    assert (found and new.entries.index(found)) == expected


def test_a_line_whose_amount_changed_hands_its_note_to_no_other():
    old, new = (
        parsed(tablet(1, "M1 ,", *lines)).tablets["X000001"]
        for lines in (["M2 , 2(N01)", "[...]"], ["M2 , 3(N01)", "M2 , 2(N01)"])
    )
    assert find_entry(new, anchor_of(old, old.entries[1])) is None


def test_an_anchor_of_the_first_release_holds_though_its_line_is_now_mended():
    line = "M700 , 2N14"
    found = parsed(tablet(1, line)).tablets["X000001"]
    assert find_entry(found, f"v1 {zlib.crc32(b'M700,2N14'):08x}*", line) == found.entries[0]
