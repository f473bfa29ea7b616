// The pairs of amounts behind a ratio
//
// Values are in the reading that the ratio needs, and absent where there is none.
//
// @purpose Arithmetic
// @param ratio: ratio = "M056~f:M288:5/2" -- An id from recurring-ratios

MATCH (:Ratio {id: $ratio})-[seen:SEEN_IN]->(n:Numeral)<-[:HAS_NUMERAL]-(e:Entry)
// @in WHERE n.tablet IN $selected
WITH seen.pair AS pair, seen.holds AS holds, seen.value AS value, n,
     coalesce(e.correction, e.atf) AS line
ORDER BY seen.side
WITH pair, holds, collect({id: n.id, notation: n.notation, value: value, line: line}) AS sides
RETURN holds, sides[0].id AS of, sides[0].notation AS of_notation, sides[0].value AS of_value,
       sides[1].id AS per, sides[1].notation AS per_notation, sides[1].value AS per_value,
       sides[0].line AS of_line, sides[1].line AS per_line
ORDER BY holds DESC, of
