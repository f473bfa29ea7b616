// The amounts behind a rate
//
// Each volume, with the counts that it is for. Values are in the reading that the rate needs.
//
// @purpose Arithmetic
// @param rate: rate = "run:M288:1/2" -- An id from rates

MATCH (:Rate {id: $rate})-[shown:SHOWN_BY]->(n:Numeral)
// @in WHERE n.tablet IN $selected
WITH shown.place AS place, shown.side AS side, shown.equation AS equation, n.id AS numeral
ORDER BY size(numeral), numeral
WITH place, max(equation) AS equation, max(CASE side WHEN 'volume' THEN numeral END) AS volume,
     collect(CASE side WHEN 'count' THEN numeral END) AS counts
RETURN volume, equation, counts
ORDER BY volume, equation
