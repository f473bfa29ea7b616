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

MATCH (:Sign {id: $sign})-[alike:USED_LIKE]->(other:Sign)
WITH other.id AS sign, alike
// @found likenesses: UNWIND $found AS alike WITH alike.other AS sign, alike WHERE alike.sign = $sign
RETURN sign, alike.score AS similarity, alike.contexts AS shared, alike.shared AS strongest
ORDER BY similarity DESC, sign
LIMIT $limit
