proc note {text} {
    upvar 2 lines lines
    lappend lines $text
}
