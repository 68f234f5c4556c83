namespace eval shape { proc area side { expr {$side * $side} } }
