// The signs just before and just after a sign
//
// A lost sign or a gap between two signs keeps them apart.
//
// @purpose Signs in company
// @param sign: sign = M288 -- The sign
// @param limit: int = 25 -- The most rows

MATCH (:Sign {id: $sign})<-[own:HAS_SIGN]-(entry:Entry)-[next:HAS_SIGN]->(other:Sign)
WHERE abs(next.position - own.position) = 1
// @in AND entry.tablet IN $selected
RETURN CASE WHEN next.position < own.position THEN 'before' ELSE 'after' END AS side,
       other.id AS sign, count(DISTINCT entry.tablet) AS tablets, count(*) AS times,
       min(entry.id) AS example
ORDER BY tablets DESC, times DESC, side, sign
LIMIT $limit
