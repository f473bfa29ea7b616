"""Which number system is each numeral in?

Start at `fitting`, which runs the rest in order and keeps notes apart from evidence.

1. `features` names a numeral's context, and `design` holds those names as matrices. `mates`
   gathers the numerals of one object on one tablet, which share a system.
2. `joint` is our model. It first asks "count or volume?" (`measure`, which weighs the `cues` of the
   context against the scribe's `habits` and the `hints` of size and order), and then "which
   counting system?" (`counting`). Both fit their weights with `optimum`, under the settings in
   `tuned`. `bootstrap` is the paper's classifier, which can stand in for it.
3. `decisions` lets sums and ratios inform the model, and `combine` makes each numeral's label.
4. `steps` and `reasons` keep how each probability came about. `witnesses` and `profiles` give the
   certain places that a reason or a sign's page can cite.
5. `translations` checks our values against the editors', and never weighs on them.
"""
