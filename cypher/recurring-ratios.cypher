// Ratios that recur between two objects
//
// The amount of the first is the ratio times that of the second. `tablets` are those on which half
// of the pairs show it, and q sets their number against `expected`. A ratio on one tablet, or one
// pair of amounts however often it is repeated, has a q of 1.
//
// @purpose Arithmetic
// @param sign: sign? = "" -- Only ratios with this sign; empty for all
// @param max_q: float = 0.05 -- The highest false-discovery rate

MATCH (r:Ratio)
WHERE r.q <= $max_q
UNWIND [(r)-[seen:SEEN_IN]->(n) WHERE seen.holds | n.tablet] AS tablet
WITH DISTINCT r, tablet
ORDER BY tablet
// An older release's graph has only the tablets with some pair.
WITH r, collect(tablet) AS with_a_pair
// @found ratios: UNWIND $found AS r WITH r, [] AS with_a_pair WHERE r.q <= $max_q
WITH r, with_a_pair, split(r.id, ':')[0] AS of, split(r.id, ':')[1] AS per
WHERE $sign IN ['', of, per]
RETURN of, per, r.exact AS ratio, r.pairs AS pairs, r.distinct_pairs AS distinct_pairs,
       r.exceptions AS exceptions, r.q AS q,
       CASE WHEN r.p IS NULL THEN with_a_pair ELSE coalesce(r.holds_on, []) END AS tablets,
       r.id AS id, r.expected AS expected, r.p AS p, of + ' per ' + per + ' is ' + r.exact AS claim
ORDER BY q, p, pairs DESC, id
