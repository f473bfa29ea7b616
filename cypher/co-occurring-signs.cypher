// Signs that share entries with a sign
//
// The surest first. The columns are those of sign-pairs: trust a pair whose q is up to 0.05. NPMI
// runs from -1 (never together) through 0 (chance) to 1 (always).
//
// @purpose Signs in company
// @param sign: sign = M288 -- The sign
// @param min_tablets: int = 1 -- The fewest tablets on which they share an entry
// @param limit: int = 25 -- The most rows

MATCH (:Sign {id: $sign})-[c:CO_OCCURS]-(other:Sign)
WITH $sign AS a, other.id AS b, c
// @found pairs: UNWIND $found AS c WITH c.a AS a, c.b AS b, c
WHERE $sign IN [a, b] AND c.tablets >= $min_tablets
WITH CASE a WHEN $sign THEN b ELSE a END AS sign, c
RETURN sign, c.entries AS entries, c.tablets AS tablets, c.npmi AS npmi, c.q AS q,
       c.example AS example, c.sure_tablets AS sure_tablets, c.expected AS expected, c.p AS p,
       c.q_within AS q_within, c.why AS why, c.sequence AS sequence,
       $sign + ' with ' + sign AS claim
ORDER BY q, p, tablets DESC, npmi DESC, sign
LIMIT $limit
