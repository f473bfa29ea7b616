// Tablets whose total adds up
//
// Chance is how often totals of like size would close as well as all of the tablet's do. A restored
// numeral may have been taken from the sum itself. A sum that skips a lost amount is not accepted,
// and nor is a free subset of the lines, or one that closes only as a note corrects it.
//
// @purpose Arithmetic
// @leads tablet total kind equation accepted as_corrected
// @param accepted_only: bool = true -- Whether to leave out sums that are no evidence

MATCH (s:Sum)-[:TOTAL]->(n:Numeral)
// @in WHERE s.tablet IN $selected WITH s, n
WHERE s.accepted OR NOT $accepted_only
RETURN s.tablet AS tablet, n.id AS total, s.kind AS kind, s.systems AS systems,
       s.equation AS equation, s.chance AS chance, s.accepted AS accepted, s.restored AS restored,
       s.skips AS skips, s.as_corrected AS as_corrected
ORDER BY chance, total
