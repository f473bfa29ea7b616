// Every numeral that is written so
//
// Where `decided` is false, `value` is only the likeliest of the alternatives.
//
// @purpose Counted or measured
// @leads numeral object value damage decided alternatives
// @param notation: notation = "2(N14) 3(N01)" -- The digits, in order
// @param limit: int = 200 -- The most rows

MATCH (e:Entry)-[:HAS_NUMERAL]->(n:Numeral {notation: $notation})
// @in WHERE n.tablet IN $selected
RETURN n.id AS numeral, n.object AS object, n.damage AS damage, n.exact AS value,
       n.system AS system, n.confidence AS confidence, n.value_confidence >= 0.8 AS decided,
       n.alternatives AS alternatives, n.basis AS basis
ORDER BY e.tablet, e.position, numeral
LIMIT $limit
