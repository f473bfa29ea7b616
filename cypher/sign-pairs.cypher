// The pairs of signs that share lines most clearly
//
// `sure_tablets`, on which neither sign is restored or queried, is set against `expected`. Trust a
// pair whose q is up to 0.05. If q_within is that low too, the two belong together in the line, and
// otherwise they may only belong to the same kind of tablet. `sequence` names a string that most of
// its tablets have, and `claim` can be given to `kb test`. `npmi` runs from -1 (never together)
// through 0 (chance) to 1 (always).
//
// @purpose Signs in company
// @leads a b tablets sure_tablets expected q why claim
// @param sign: sign? = "" -- Only pairs with this sign, even on one tablet; empty for all that recur
// @param min_tablets: int = 1 -- The fewest tablets on which they share an entry
// @param max_q: float = 1 -- The highest false-discovery rate
// @param limit: int = 50 -- The most rows

MATCH (first:Sign)
WHERE $sign IN ['', first.id]
WITH first
MATCH (first)-[c:CO_OCCURS]-(second:Sign)
WITH first.id AS a, second.id AS b, c
// @found pairs: UNWIND $found AS c UNWIND [[c.a, c.b], [c.b, c.a]] AS pair WITH pair[0] AS a, pair[1] AS b, c
WHERE (a = $sign OR ($sign = '' AND c.sure_tablets > 1 AND a < b))
  AND c.tablets >= $min_tablets AND c.q <= $max_q
RETURN a, b, c.tablets AS tablets, c.sure_tablets AS sure_tablets, c.expected AS expected,
       c.p AS p, c.q AS q, c.q_within AS q_within, c.in_both_halves AS in_both_halves,
       c.why AS why, c.sequence AS sequence, a + ' with ' + b AS claim, c.entries AS entries,
       c.npmi AS npmi, c.example AS example
ORDER BY q, p, tablets DESC, npmi DESC, a, b
LIMIT $limit
