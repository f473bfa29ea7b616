// The signs that share lines with one sign, the surest first
//
// These are the rows of sign-pairs that have this sign, and their columns mean the same.
//
// @purpose Signs in company
// @leads sign tablets sure_tablets expected q why claim
// @param sign: sign = M288 -- The sign
// @param min_tablets: int = 1 -- The fewest tablets on which they share an entry
// @param max_q: float = 1 -- The highest false-discovery rate
// @param limit: int = 25 -- The most rows

MATCH (:Sign {id: $sign})-[c:CO_OCCURS]-(other:Sign)
WITH other.id AS sign, c
// @found pairs: UNWIND $found AS c WITH c WHERE $sign IN [c.a, c.b] WITH CASE c.a WHEN $sign THEN c.b ELSE c.a END AS sign, c
WHERE c.tablets >= $min_tablets AND c.q <= $max_q
RETURN sign, c.entries AS entries, c.tablets AS tablets, c.npmi AS npmi, c.q AS q,
       c.example AS example, c.sure_tablets AS sure_tablets, c.expected AS expected, c.p AS p,
       c.q_within AS q_within, c.why AS why, c.sequence AS sequence,
       $sign + ' with ' + sign AS claim
ORDER BY q, p, tablets DESC, npmi DESC, sign
LIMIT $limit
