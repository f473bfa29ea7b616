"""Whether a claim's support comes mostly from one archive, and whether it holds without that."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from kb.dossiers.seals import seals_of
from kb.dossiers.selections import Term
from kb.queries.rendering import some
from kb.workbench.claims.verdict import Verdict, retested_in_words, with_remarks
from loaders.records import Tablet

Archives = dict[Term, set[str]]  # the tablets of each seal, site and cluster

_MOST_OF_A_KIND = {"seal": 3, "site": 1, "cluster": 1}
_LEAST_TABLETS = 2


def archives_of(tablets: Sequence[Tablet], clusters: Mapping[str, int]) -> Archives:
    found: Archives = defaultdict(set)
    for tablet, seals in seals_of(tablets).on_tablet.items():
        for seal in seals:
            found[Term("seal", seal)].add(tablet)
    for each in tablets:
        if site := each.text.catalogue.get("provenience", "").strip(" ?"):
            found[Term("site", site)].add(each.id)
    for tablet, cluster in clusters.items():
        found[Term("cluster", str(cluster))].add(tablet)
    return found


def with_archives(
    verdict: Verdict,
    archives: Archives,
    among: Collection[str],
    judge: Callable[[Collection[str]], Verdict],
) -> Verdict:
    """`judge` gives the verdict of some of the tablets `among` which this one was reached."""
    if verdict.verdict != "supported":
        return verdict
    supporting = set(verdict.holds_on)
    for kind, most in _MOST_OF_A_KIND.items():
        # That most support comes from where most tablets do is no news.
        shares = {
            term: len(own & supporting)
            for term, own in sorted(archives.items())
            if term.kind == kind and len(own.intersection(among)) * 2 <= len(among)
        }
        ranked = sorted(shares, key=lambda term: -shares[term])[:most]
        terms = [term for term in ranked if shares[term] >= _LEAST_TABLETS]
        theirs = {tablet for term in terms for tablet in archives[term]}
        if len(theirs & supporting) * 2 > len(supporting):
            without = judge(set(among) - theirs)
            said = (
                f"Its support comes mostly from {' and '.join(map(str, terms))}, with "
                f"{len(theirs & supporting):,} of the {some(len(supporting), 'tablet')}. "
                f"Without {'them' if terms[1:] else 'that'} {retested_in_words(without)}."
            )
            found = replace(
                verdict, mostly_from=list(map(str, terms)), without_them=without.verdict
            )
            return with_remarks(found, said)
    return verdict
