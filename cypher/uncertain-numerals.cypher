// Numerals whose value is most in doubt
//
// Where a scholar's label would help most. A numeral whose likely systems agree on its value is
// not listed, however unsure its system.
//
// @purpose What to check
// @leads numeral object notation value_confidence alternatives
// @param below: float = 0.6 -- The confidence in the value that counts as doubt
// @param limit: int = 50 -- The most rows

MATCH (n:Numeral)
WHERE coalesce(n.value_confidence, 0) < $below AND size(n.candidates) > 1 AND n.role <> 'edge'
// @in AND n.tablet IN $selected
RETURN n.id AS numeral, n.object AS object, n.notation AS notation, n.system AS system,
       n.basis AS basis, n.value_confidence AS value_confidence,
       n.p_B AS p_B, n.p_C AS p_C, n.p_D AS p_D, n.p_S AS p_S, n.alternatives AS alternatives
ORDER BY coalesce(value_confidence, 1), numeral
LIMIT $limit
