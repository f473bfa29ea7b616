// Signs that are used alike
//
// Ranked by the companions that they share with the sign: the sum, over those, of the product of
// the two NPMI values. Only companions on two tablets or more count. A lead, not a test.
//
// @purpose Signs in company
// @param sign: sign = M388 -- The sign
// @param limit: int = 25 -- The most rows

MATCH (:Sign {id: $sign})-[a:CO_OCCURS]-(companion:Sign)
WHERE a.tablets > 1 AND a.npmi > 0
WITH a, companion
MATCH (companion)-[b:CO_OCCURS]-(other:Sign)
WHERE b.tablets > 1 AND b.npmi > 0 AND other.id <> $sign
WITH other.id AS sign, companion.id AS companion, a.npmi * b.npmi AS strength
ORDER BY strength DESC, companion
RETURN sign, round(sum(strength) + 1e-10, 3) AS similarity, count(*) AS shared,
       collect(companion)[..5] AS strongest
ORDER BY similarity DESC, sign
LIMIT $limit
