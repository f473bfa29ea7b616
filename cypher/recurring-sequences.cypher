// Strings of signs that recur
//
// Such a string may be a name or a formula. `expected` is the number of tablets that would have it
// if signs were shuffled within their usual places, and q sets `sure_tablets`, on which none of
// its signs is restored or queried, against that. Those with q up to 0.05 come first, ranked by
// their tablets beyond chance. A long string can owe its q to a shorter one inside it.
//
// @purpose Signs in company
// @leads sequence tablets sure_tablets expected q claim
// @param min_length: int = 2 -- The fewest signs
// @param sign: sign? = "" -- Only those with this sign; empty for all
// @param fragments: bool = false -- Whether to list those that a longer sequence explains
// @param limit: int = 50 -- The most rows

MATCH (s:Sequence)
// @found sequences: UNWIND $found AS s WITH s
WHERE s.length >= $min_length AND ($fragments OR s.part_of IS NULL)
  AND ($sign = '' OR $sign IN split(s.id, ' '))
WITH s ORDER BY s.rank LIMIT $limit
RETURN s.id AS sequence, s.tablets AS tablets, s.sure_tablets AS sure_tablets,
       s.expected AS expected, s.q AS q, s.length AS length, s.part_of AS part_of,
       s.p AS p, 'sequence ' + s.id AS claim
ORDER BY s.rank
