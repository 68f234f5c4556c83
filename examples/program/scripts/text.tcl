# The words of a file, in lower case.
proc words file {
    set channel [open $file]
    try {
        regexp -all -inline {[[:alpha:]]+} [string tolower [read $channel]]
    } finally {
        close $channel
    }
}
