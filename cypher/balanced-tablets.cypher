// Tablets whose total adds up
//
// Chance is the share of the corpus's totals that would fit as well. A restored numeral may have
// been taken from the sum itself.
//
// @param accepted_only: bool = true -- Whether to leave out sums that chance explains

MATCH (s:Sum)-[:TOTAL]->(n:Numeral)
WHERE s.accepted OR NOT $accepted_only
RETURN s.tablet AS tablet, n.id AS total, s.kind AS kind, s.systems AS systems,
       s.equation AS equation, s.chance AS chance, s.accepted AS accepted, s.restored AS restored
ORDER BY chance, total
