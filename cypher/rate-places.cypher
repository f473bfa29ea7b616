// The amounts behind a rate
//
// Each volume, with the counts that it is for. Values are in the reading that the rate needs. A
// line counts as its editor gives it. If a note corrects it, `as_corrected` says whether the place
// then fits or breaks the rate, or is gone.
//
// @purpose Arithmetic
// @param rate: rate = "run:M288:1/2" -- An id from rates

MATCH (:Rate {id: $rate})-[shown:SHOWN_BY]->(n)
// @in WHERE n.tablet IN $selected
WITH shown.place AS place, shown.side AS side, shown.equation AS equation, n.id AS numeral,
     shown.as_corrected AS as_corrected
ORDER BY size(numeral), numeral
WITH place, as_corrected, max(equation) AS equation,
     max(CASE side WHEN 'volume' THEN numeral END) AS volume,
     collect(CASE side WHEN 'count' THEN numeral END) AS counts
RETURN volume, equation, counts, as_corrected
ORDER BY volume, equation
