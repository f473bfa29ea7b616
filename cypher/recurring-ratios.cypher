// Ratios that recur between two objects
//
// The amount of the first is the ratio times that of the second. q is the false-discovery rate.
// A ratio with one tablet and few distinct pairs may be a single scribe's routine.
//
// @param sign: sign? = "" -- Only ratios with this sign; empty for all
// @param max_q: float = 0.05 -- The highest false-discovery rate

MATCH (r:Ratio)
WHERE r.q <= $max_q
MATCH (of:Sign)<-[:OF]-(r)-[:PER]->(per:Sign)
WHERE $sign IN ['', of.id, per.id]
MATCH (r)-[:SEEN_IN {holds: true}]->(n:Numeral)
WITH DISTINCT r, of.id AS of, per.id AS per, n.tablet AS tablet
ORDER BY tablet
WITH r, of, per, collect(tablet) AS tablets
RETURN of, per, r.exact AS ratio, r.pairs AS pairs, r.distinct_pairs AS distinct_pairs,
       r.exceptions AS exceptions, r.q AS q, tablets, r.id AS id
ORDER BY q, pairs DESC, id
