"""What arithmetic does a tablet hold? All of it is found from readings, and never from labels.

`account` makes a tablet into a list of amounts. Start there, and at `arithmetic`, which gathers all
that the rest finds.

- Layout: `total_lines` finds the totals, and `groups` the groups, with the help of `patterns`.
  `pairing` says which amounts go with which.
- Sums: `additions` lists the ways to add up, and `sums` tries them against the `like_totals` that
  chance would give. `subsets` is the paper's rule. `ceilings` keeps entries under their total, and
  `carries` asks what sums show of the table of digits.
- Proportions: `proportions` tests the `ratios` between two objects, and the `rates` of `runs` and
  `conversions`.
- Things to check: `findings`, `misses`, `suspects`, `foreign` and `lost`.
"""
