// The pairs of amounts behind a ratio
//
// Values are in the reading that the ratio needs, and absent where there is none. A line counts as
// its editor gives it. If a note corrects it, `as_corrected` says whether the pair then fits or
// breaks the ratio, or is gone.
//
// @purpose Arithmetic
// @leads holds of of_value per per_value as_corrected
// @param ratio: ratio = "M056~f:M288:5/2" -- An id from recurring-ratios

MATCH (:Ratio {id: $ratio})-[seen:SEEN_IN]->(n)
// @in WHERE n.tablet IN $selected
WITH seen, n, split(n.id, ':num')[0] AS entry
MATCH (e:Entry {id: entry})
WITH seen, {id: n.id, notation: coalesce(n.original_notation, n.notation), value: seen.value,
            line: e.atf, correction: e.correction} AS side
ORDER BY seen.side
WITH seen.pair AS pair, seen.holds AS holds, seen.as_corrected AS as_corrected,
     collect(side) AS sides
RETURN holds, sides[0].id AS of, sides[0].notation AS of_notation, sides[0].value AS of_value,
       sides[1].id AS per, sides[1].notation AS per_notation, sides[1].value AS per_value,
       sides[0].line AS of_line, sides[1].line AS per_line, as_corrected,
       sides[0].correction AS of_correction, sides[1].correction AS per_correction
ORDER BY holds DESC, of
