"""A claim against a store: on the text that its lists go by, and with all that qualifies it."""

from collections.abc import Callable, Collection, Iterator, Sequence

from kb.analysis.corrections import Recheck
from kb.analysis.dossiers.selections import Term
from kb.analysis.names import ids
from kb.analysis.results import Results
from kb.analysis.signs.merging import signs_of
from kb.analysis.signs.patterns import Signs
from kb.analysis.signs.sound_values import ValueSet
from kb.common.errors import KbError, NotFoundError
from kb.common.garbage_collection import garbage_collection_paused
from kb.corpus.cache import key_of
from kb.corpus.corpus import Corpus
from kb.queries.reader import Reader
from kb.queries.selecting import Selected, select
from kb.workbench.claims.archives import (
    Archives,
    archives_of,
    signs_that_it_goes_with,
    with_archives,
)
from kb.workbench.claims.judging import Judge
from kb.workbench.claims.language import (
    LikenessClaim,
    MarkClaim,
    ProportionClaim,
    SignsClaim,
    SizeClaim,
    SpellingClaim,
    parse_claim,
    parse_claim_of_signs,
    signs_in,
    split_off_selection,
)
from kb.workbench.claims.marks import judge_mark
from kb.workbench.claims.verdict import Verdict, with_remarks
from loaders.wording import some

_NEEDS_WORDS = (
    "This claim needs sound values and a list of words. Give --values and --words, "
    "or use the explorer's page of sound values."
)
_MOST_JUDGES = 8
_BY_CONTENTS = ("sign", "goods", "sequence", "cluster", "query")


@garbage_collection_paused()
def judge_claim(
    reader: Reader,
    text: str,
    within: str | None = None,
    spelt: tuple[ValueSet, Sequence[str]] | None = None,
) -> Verdict:
    """`within` is a selection, and `spelt` the values and words of `values spell words`."""
    text, within = split_off_selection(text, within)
    claim, reader = parse_claim(text), reader.apart()
    if isinstance(claim, SpellingClaim):
        if not spelt:
            raise KbError(_NEEDS_WORDS)
        # A sound belongs to a sign as it is written.
        verdict = _Scope(reader, within, is_merged=False).verdict(
            lambda judge: judge.spelling(*spelt)
        )
    elif spelt:
        raise KbError(f"Only the claim '{SpellingClaim()}' takes values and words.")
    elif isinstance(claim, MarkClaim):
        verdict = judge_mark(claim._replace(item=_renamed(reader, claim.item)), reader, within)
    else:
        verdict = _judge_signs(reader, claim, within)
    return with_remarks(verdict, *reader.remarks)


def require_written(corpus: Corpus, *wanted: Signs) -> None:
    written = {*signs_of(corpus.transliterated.values()), *corpus.annotated.merged.values()}
    for signs in wanted:
        if not any(map(signs.include, written)):
            raise NotFoundError(f"{signs} is not written in this store. Check its name.")


def judge_of(corpus: Corpus, is_merged: bool = True) -> Judge:
    results = corpus.evidence if is_merged else corpus.unmerged
    key = key_of(corpus.evidence_key, is_merged)
    return corpus.cache.recall("judge", key, lambda: Judge(results))


def _judge_signs(reader: Reader, typed: SignsClaim, within: str | None) -> Verdict:
    corpus = reader.corpus
    require_written(corpus, *signs_in(typed))
    try:
        claim = parse_claim_of_signs(_renamed(reader, str(typed)))
    except KbError:
        if not isinstance(typed, LikenessClaim):
            raise KbError(f"Notes merge the signs of '{typed}' into one. Name two.") from None
        reader.remarks.clear()
        reader.remarks.add("Notes merge these signs, so this tests them as they are written.")
        return _Scope(reader, within, is_merged=False).verdict(lambda judge: judge(typed))
    scope = _Scope(reader, within)
    verdict = scope.verdict(lambda judge: judge(claim), by_signs=isinstance(claim, ProportionClaim))
    return with_remarks(verdict, *_about_corrections(corpus, claim, verdict, scope.tablets))


def _renamed(reader: Reader, text: str) -> str:
    """With the names that merges give its signs."""
    merged, words = reader.corpus.annotated.merged, text.split(" ")
    for sign in (word for word in words if word in merged):
        reader.remarks.add(f"A note merges {sign} into {merged[sign]}, so that is what is tested.")
    return " ".join(merged.get(word, word) for word in words)


class _Scope:
    """The tablets that a claim is tested on: all, or a selection."""

    def __init__(self, reader: Reader, within: str | None, is_merged: bool = True) -> None:
        self._reader, self._is_merged = reader, is_merged
        self._selected = None if within is None else select(reader, within)
        self.tablets = self._selected.tablets if self._selected else reader.corpus.texts.keys()

    def verdict(self, verdict_of: Callable[[Judge], Verdict], by_signs: bool = False) -> Verdict:
        """`by_signs` is whether the tablets of some sign count as an archive too."""
        corpus, selected = self._reader.corpus, self._selected
        if selected:
            verdict = with_remarks(verdict_of(self._judge_among(self.tablets)), _about(selected))
        else:
            verdict = verdict_of(judge_of(corpus, self._is_merged))
        if verdict.verdict != "supported":
            return verdict
        tablets = list(corpus.annotated.evidence.values())
        archives = corpus.cache.recall(
            "archives", corpus.evidence_key, lambda: archives_of(tablets)
        )
        archives = archives | self._clusters()
        if by_signs:
            archives |= signs_that_it_goes_with(verdict, tablets)
        selected_by = selected.terms if selected else ()
        return with_archives(
            verdict,
            {term: members for term, members in archives.items() if term not in selected_by},
            self.tablets,
            lambda rest: verdict_of(self._judge_among(rest, with_q=False)),
        )

    def _judge_among(self, tablets: Collection[str], with_q: bool = True) -> Judge:
        """One claim after another is tested in the same selection, or without the same archive."""
        corpus = self._reader.corpus
        key = key_of(corpus.evidence_key, self._is_merged, sorted(tablets), with_q)
        whole = judge_of(corpus, self._is_merged)
        return corpus.cache.recall(
            "judges", key, lambda: whole.among(tablets, with_q), _MOST_JUDGES
        )

    def _clusters(self) -> Archives:
        cypher = "MATCH (t:Tablet) WHERE t.cluster > 0 RETURN t.cluster AS n, collect(t.id) AS ids"
        return {
            Term("cluster", str(row["n"])): set(row["ids"]) for row in self._reader.rows(cypher)
        }


def _about(selected: Selected) -> str:
    said = (
        f"Nothing counts here but the {some(len(selected.tablets), 'tablet')} of "
        f"'{selected.text}', for chance as for the claim."
    )
    if any(term.kind in _BY_CONTENTS for term in selected.terms):
        said += " They were selected by their contents, which may itself favour the claim."
    return said


def _about_corrections(
    corpus: Corpus, claim: SignsClaim, verdict: Verdict, tablets: Collection[str]
) -> Iterator[str]:
    """Whether each corrected line that bears on the claim would then fit it."""
    entries = [entry for entry in corpus.corrections if ids.tablet_of(entry) in tablets]
    if not entries or isinstance(claim, SizeClaim | LikenessClaim):  # which cite no lines
        return
    again = Judge(Results(corpus.corrected.fitted), with_q=False)(claim)
    held, holds = _lines_for(verdict), _lines_for(again)
    for entry in (entry for entry in entries if entry in held or entry in holds):
        said = Recheck(entry, "", held.get(entry), holds.get(entry)).in_words("the claim")
        yield f"A note corrects {entry}, which counts here as it is transliterated. {said}"


def _lines_for(verdict: Verdict) -> dict[str, bool]:
    """For each line that it cites, whether that is for the claim."""
    against = dict.fromkeys([*verdict.against, *verdict.doubtful_against], False)
    supporting = dict.fromkeys([*verdict.supporting, *verdict.doubtful_supporting], True)
    is_for = {}
    for place, holds in (*against.items(), *supporting.items()):
        for cited in (place, *verdict.partners.get(place, ())):
            is_for[ids.entry_of(cited)] = holds
    return is_for
