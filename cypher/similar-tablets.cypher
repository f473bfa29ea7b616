// The tablets most like this one
//
// Up to eight, by signs, their order and arithmetic, where rare things count for more. The score
// runs from 0.2 to 1, and is not a probability. The rarest of what they share comes first.
//
// @purpose Tablets that belong together
// @param tablet: tablet = P008791 -- The tablet to compare

MATCH (:Tablet {id: $tablet})-[p:PARALLELS]->(t:Tablet)
// @in WHERE t.id IN $selected
RETURN t.id AS tablet, t.designation AS designation, p.score AS score, p.shared AS shared
ORDER BY score DESC, tablet
