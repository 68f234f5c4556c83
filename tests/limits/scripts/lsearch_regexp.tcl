# Matching must be charged here, as it is in regexp.
set lines [lrepeat 4000 [string repeat a 4000]]
lsearch -regexp $lines {\w(?=\w*x)}
