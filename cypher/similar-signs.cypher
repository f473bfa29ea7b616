// Signs that are used alike
//
// Ranked by the contexts that they stand in: the signs just before and after, the place in the
// entry and the digits that follow. `similarity` runs from 0 to 1, `shared` counts the contexts
// that both have, and `strongest` names the most telling. A sign needs five tablets, and 25 are
// kept for each. This is a lead; `kb test 'M157 like M157~a'` is the test.
//
// @purpose Signs in company
// @param sign: sign = M388 -- The sign
// @param limit: int = 25 -- The most rows

// An older release's graph has no contexts, and answers by companions until it is relabelled.
MATCH (build:Build) WHERE build.version IN ['0.1.0', '0.2.0']
MATCH (:Sign {id: $sign})-[a:CO_OCCURS]-(companion:Sign) WHERE a.tablets > 1 AND a.npmi > 0
MATCH (companion)-[b:CO_OCCURS]-(other:Sign)
WHERE b.tablets > 1 AND b.npmi > 0 AND other.id <> $sign
WITH other.id AS sign, companion.id AS companion, a.npmi * b.npmi AS strength
ORDER BY strength DESC, companion
RETURN sign, round(sum(strength) + 1e-10, 3) AS similarity, count(*) AS shared,
       collect(companion)[..5] AS strongest
ORDER BY similarity DESC, sign
LIMIT $limit
UNION ALL
MATCH (:Sign {id: $sign})-[alike:USED_LIKE]->(other:Sign)
WITH other.id AS sign, alike
// @found likenesses: UNWIND $found AS alike WITH alike.other AS sign, alike WHERE alike.sign = $sign
RETURN sign, alike.score AS similarity, alike.contexts AS shared, alike.shared AS strongest
ORDER BY similarity DESC, sign
LIMIT $limit
