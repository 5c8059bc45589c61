inputs: [main.wo, names.wo, wam.wo, lam.wo, gam.wo, pam.wo, waits.wo]
libraries: [extra]
library-paths: [.]
include-paths: [sources]
entry: main/0
keep: [shows/0, halts/0, lam_halts/0]
output: linked.wx
map: linked.map
gc-predicates: true
allow-undefined: false
strip: false
standalone: false
