// The pairs of signs that share lines most clearly
//
// `sure_tablets`, on which neither sign is restored or queried, is set against `expected`. Trust a
// pair whose q is up to 0.05. If q_within is that low too, the two belong together in the line, and
// otherwise they may only belong to the same kind of tablet. `sequence` names a string that most of
// its tablets have, and `claim` can be given to `kb test`.
//
// @purpose Signs in company
// @param max_q: float = 1 -- The highest false-discovery rate
// @param limit: int = 50 -- The most rows

MATCH (first:Sign)-[c:CO_OCCURS]->(second:Sign)
WITH first.id AS a, second.id AS b, c
// @found pairs: UNWIND $found AS c WITH c.a AS a, c.b AS b, c
WHERE c.sure_tablets > 1 AND c.q <= $max_q
RETURN a, b, c.tablets AS tablets, c.sure_tablets AS sure_tablets, c.expected AS expected,
       c.p AS p, c.q AS q, c.q_within AS q_within, c.in_both_halves AS in_both_halves,
       c.why AS why, c.sequence AS sequence, a + ' with ' + b AS claim
ORDER BY q, p, a, b
LIMIT $limit
