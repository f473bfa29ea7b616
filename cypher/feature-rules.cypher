// What the classifiers have learnt
//
// The rules of the paper's classifier, with their share for a system (theta), beside the joint
// model's weight. Seeds are numerals with one possible system; a rule with none rests wholly on
// the classifier's own guesses.
//
// @purpose How the labels were made
// @param kind: OBJECT|SAME_ENTRY|IMPLICIT_OBJECT|FIRST_SIGN|SAME_TABLET|TABLET = OBJECT -- The kind of feature
// @param min_seeds: int = 3 -- The fewest seeds
// @param limit: int = 50 -- The most rows

MATCH (f:Feature)
WHERE f.kind = $kind AND f.rule AND f.seeds >= $min_seeds
UNWIND [['B', f.theta_B, f.weight_B], ['C', f.theta_C, f.weight_C],
        ['D', f.theta_D, f.weight_D], ['S', f.theta_S, f.weight_S]] AS option
WITH f, option ORDER BY option[1] DESC, option[0]
WITH f, head(collect(option)) AS best
RETURN f.value AS feature, best[0] AS system, best[1] AS theta, best[2] AS joint_weight,
       f.seeds AS seeds, f.support AS numerals
ORDER BY seeds DESC, feature
LIMIT $limit
