% Control constructs as predicates, for meta-calls.

true.
