// Ratios that recur between two objects
//
// The amount of the first is the ratio times that of the second. `tablets` are those on which half
// of the pairs show it, and q sets their number against `expected`. A ratio on one tablet, or one
// pair of amounts however often it is repeated, has a q of 1.
//
// @purpose Arithmetic
// @leads id pairs exceptions q claim
// @param sign: sign? = "" -- Only ratios with this sign; empty for all
// @param max_q: float = 0.05 -- The highest false-discovery rate

MATCH (r:Ratio)
// @found ratios: UNWIND $found AS r
WITH r, split(r.id, ':')[0] AS of, split(r.id, ':')[1] AS per
WHERE r.q <= $max_q AND $sign IN ['', of, per]
RETURN of, per, r.exact AS ratio, r.pairs AS pairs, r.distinct_pairs AS distinct_pairs,
       r.exceptions AS exceptions, r.q AS q, coalesce(r.holds_on, []) AS tablets,
       r.id AS id, r.expected AS expected, r.p AS p, of + ' per ' + per + ' is ' + r.exact AS claim
ORDER BY q, p, pairs DESC, id
