// Ratios that recur between two objects
//
// The amount of the first is the ratio times that of the second. q is the false-discovery rate.
// A ratio with one tablet and few distinct pairs may be a single scribe's routine. One pair of
// amounts, however often it is repeated, has a q of 1.
//
// @purpose Arithmetic
// @param sign: sign? = "" -- Only ratios with this sign; empty for all
// @param max_q: float = 0.05 -- The highest false-discovery rate

MATCH (r:Ratio)
WHERE r.q <= $max_q
WITH r, head([(r)-[:OF]->(s) | s.id]) AS of, head([(r)-[:PER]->(s) | s.id]) AS per
WHERE $sign IN ['', of, per]
UNWIND [(r)-[seen:SEEN_IN]->(n) WHERE seen.holds | n.tablet] AS tablet
WITH DISTINCT r, of, per, tablet
ORDER BY tablet
WITH r, of, per, collect(tablet) AS tablets
RETURN of, per, r.exact AS ratio, r.pairs AS pairs, r.distinct_pairs AS distinct_pairs,
       r.exceptions AS exceptions, r.q AS q, tablets, r.id AS id
ORDER BY q, pairs DESC, id
