# An index from `pkg_mkIndex -lazy` calls this to provide a package, and to put off reading each of
# its files until one of that file's commands is called.
proc ::tclPkgSetup {dir pkg version files} {
    package provide $pkg $version
    foreach description $files {
        lassign $description file kind commands
        set path [file join $dir $file]
        set loader [expr {$kind eq "load" ? [list load $path $pkg] : [list source $path]}]
        foreach command $commands { set ::auto_index($command) $loader }
    }
}
