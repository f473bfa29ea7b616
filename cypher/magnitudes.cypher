// Amounts by goods, last sign, header or first entry
//
// In multiples of N01, with counts and volumes apart. By default an amount goes by its goods, which
// are inferred and at least 80% sure. Damaged and modified numerals, totals and edges are left out.
// A high confidence floor favours large and fractional amounts.
//
// @purpose Counted or measured
// @param by: goods|object|header|first-entry = goods -- The goods, the line's last sign as in the paper, the tablet's header, or the last sign of its first entry
// @param sign: sign? = "" -- Only this sign; empty for all
// @param min_confidence: float = 0.8 -- The least confidence in a value
// @param min_numerals: int = 10 -- The fewest numerals in a row
// @param with_notes: bool = false -- Whether to take in noted, assumed and corrected values, which are no evidence
// @param limit: int = 50 -- The most rows

MATCH (n:Numeral)
WHERE n.value_confidence >= $min_confidence AND n.damage = 'none' AND n.role = 'entry'
  AND NOT n.is_total AND n.modifier IS NULL
  AND ($with_notes OR NOT (n.basis IN ['note', 'assumption'] OR n.corrected))
  AND ($by <> 'goods' OR (n.goods_confidence >= 0.8 AND ($with_notes OR n.goods_basis <> 'note')))
// @in AND n.tablet IN $selected
WITH n.tablet AS tablet, n.measure AS measure, n.value AS amount,
     CASE $by WHEN 'goods' THEN n.goods WHEN 'object' THEN n.object
       ELSE head([(n)<-[:HAS_NUMERAL]-()<-[:HAS_ENTRY]-(t) |
                  CASE $by WHEN 'header' THEN t.header ELSE t.first_object END])
     END AS sign
WHERE sign IS NOT NULL AND $sign IN ['', sign]
WITH sign, measure, count(*) AS numerals, count(DISTINCT tablet) AS tablets, min(tablet) AS example,
     percentileCont(amount, 0.5) AS median, avg(amount) AS mean,
     percentileCont(amount, 0.25) AS low, percentileCont(amount, 0.75) AS high
WHERE numerals >= $min_numerals
// The nudge keeps a half from rounding two ways on the two engines.
RETURN sign, measure, numerals, tablets, round(median + 1e-9, 3) AS median,
       round(mean + 1e-9, 3) AS mean, round(low + 1e-9, 3) AS lower_quartile,
       round(high + 1e-9, 3) AS upper_quartile, example
ORDER BY numerals DESC, sign, measure
LIMIT $limit
