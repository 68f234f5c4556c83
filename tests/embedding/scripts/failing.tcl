proc refuse what {
    set code [list REFUSED $what]
    throw $code "will not do $what"
}
