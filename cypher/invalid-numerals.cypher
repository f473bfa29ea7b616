// Numerals that no system can read
//
// Each has a digit that belongs to no system, too many of one digit, or digits of two systems.
//
// @purpose What to check

MATCH (f:Finding {kind: 'invalid-notation'})-[:ABOUT]->(n:Numeral)
// @in WHERE n.tablet IN $selected
RETURN n.id AS numeral, n.notation AS notation, n.damage AS damage, f.message AS reason
ORDER BY numeral
