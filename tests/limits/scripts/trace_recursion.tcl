# A trace whose script is not a plain list must count depth too.
trace add variable log write {set ::log([incr ::n]) changed ;#}
catch {set log(0) start} m
string range $m end-44 end
