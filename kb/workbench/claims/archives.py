"""Whether a claim's support comes mostly from one archive, and whether it holds without that."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from kb.analysis.chance.tails import LEAST_TABLETS
from kb.analysis.dossiers.seals import seals_of
from kb.analysis.dossiers.selections import Term
from kb.workbench.claims.verdict import Verdict, retested_in_words, with_remarks
from loaders.records import Tablet
from loaders.wording import some

Archives = dict[Term, set[str]]  # the tablets of each seal, site and cluster

_MOST_OF_A_KIND = {"sign": 1, "seal": 3, "site": 1, "cluster": 1}


def archives_of(tablets: Sequence[Tablet]) -> Archives:
    """Those of seals and sites. Clusters are in the graph."""
    archives: Archives = defaultdict(set)
    for tablet, seals in seals_of(tablets).on_tablet.items():
        for seal in seals:
            archives[Term("seal", seal)].add(tablet)
    for one in tablets:
        if site := one.text.catalogue.get("provenience", "").strip(" ?"):
            archives[Term("site", site)].add(one.id)
    return archives


def signs_that_it_goes_with(verdict: Verdict, tablets: Iterable[Tablet]) -> Archives:
    """For what fails on most tablets: the signs on whose tablets it mostly holds."""
    if verdict.supporting_tablets * 2 >= verdict.tablets:
        return {}
    archives: Archives = defaultdict(set)
    for tablet in tablets:
        for sign in (sign for entry in tablet.entries for sign in entry.signs):
            archives[Term("sign", sign.name)].add(tablet.id)
    holding, failing = set(verdict.holds_on), set(verdict.fails_on)
    return {
        term: members
        for term, members in archives.items()
        if len(members & holding) > len(members & failing)
    }


class MainArchives(NamedTuple):
    terms: list[Term]
    tablets: set[str]


def main_archives(
    supporting: set[str], archives: Archives, among: Collection[str]
) -> MainArchives | None:
    """The few of one kind that most of the support comes from, if there are such."""
    for kind, most in _MOST_OF_A_KIND.items():
        # That most support comes from where most tablets do is no news.
        shares = {
            term: len(members & supporting)
            for term, members in sorted(archives.items())
            if term.kind == kind and not members.isdisjoint(supporting)
            if len(members.intersection(among)) * 2 <= len(among)
        }
        ranked = sorted(shares, key=lambda term: -shares[term])[:most]
        terms = [term for term in ranked if shares[term] >= LEAST_TABLETS]
        theirs = {tablet for term in terms for tablet in archives[term]}
        if len(theirs & supporting) * 2 > len(supporting):
            return MainArchives(terms, theirs)
    return None


def with_archives(
    verdict: Verdict,
    archives: Archives,
    among: Collection[str],
    judge: Callable[[Collection[str]], Verdict],
) -> Verdict:
    """For a supported claim. `judge` gives the verdict of some of the tablets `among`."""
    supporting = set(verdict.holds_on)
    if not (main := main_archives(supporting, archives, among)):
        return verdict
    terms, without = list(map(str, main.terms)), judge(set(among) - main.tablets)
    said = (
        f"Its support comes mostly from {' and '.join(terms)}, with "
        f"{len(main.tablets & supporting):,} of the {some(len(supporting), 'tablet')}. "
        f"Without {'them' if terms[1:] else 'that'} {retested_in_words(without)}."
    )
    verdict = replace(verdict, mostly_from=terms, without_them=without.verdict)
    # What fails on most tablets, and hardly holds outside one set of them, is no tendency.
    is_local = without.supporting_tablets < LEAST_TABLETS and len(supporting) * 2 < verdict.tablets
    return with_remarks(replace(verdict, strength="local") if is_local else verdict, said)
