//! Which packages go in, and which one `package require` then loads.

use std::fs;

use crate::project::{Project, output_of};

/// Writes a package of one file, which prints its version and where it says that it is.
fn file_of(name: &str, version: &str, place: &str) -> String {
    format!("package provide {name} {version}\nputs {{{name} {version} {place}}}")
}

fn offer(name: &str, version: &str) -> String {
    format!(
        "package ifneeded {name} {version} [list source [file join $dir {name}{version}.tcl]]\n"
    )
}

/// Adds packages to a folder, with the usual index after `preamble`.
fn add(project: &Project, folder: &str, preamble: &str, packages: &[(&str, &str)]) {
    let offers: String = packages.iter().map(|(name, version)| offer(name, version)).collect();
    project.write(&format!("{folder}/pkgIndex.tcl"), format!("{preamble}\n{offers}"));
    let place = if folder.starts_with("vendor") { "embedded" } else { "installed" };
    for (name, version) in packages {
        project.write(&format!("{folder}/{name}{version}.tcl"), file_of(name, version, place));
    }
}

#[test]
fn only_what_is_needed_goes_in_and_it_wins_over_what_is_installed() {
    let main = "foreach name $argv { package require $name }
        package require top
        package require old 1
        foreach name {left right} { package require $name }
        proc later kind { package require codec::$kind }
        later zip";
    let project = Project::new(&[
        ("scripts/main.tcl", main),
        ("vendor/top-1.0.tm", "package require below"),
        ("vendor/codec/zip-1.tm", "puts zip"),
        ("vendor/idle-1.tm", "puts {an idle module}"),
    ]);
    let sharing = [("below", "1.0"), ("below", "1.1"), ("below", "2b1"), ("sibling", "1")];
    add(&project, "vendor/sharing", "", &sharing);
    add(
        &project,
        "vendor/old",
        "",
        &[("old", "1.5"), ("old", "2.0"), ("left", "1"), ("right", "1")],
    );
    let too_new = "if {![package vsatisfies [package provide Tcl] 9]} return";
    add(&project, "vendor/future", too_new, &[("below", "3.0")]);
    add(&project, "../installed/a", "", &[("below", "1.1"), ("old", "1.9"), ("sibling", "1")]);
    let project = project.ship();

    let embedded = "below 1.1 embedded\nold 1.5 embedded\nleft 1 embedded\nright 1 embedded\nzip\n";
    assert_eq!(project.run(&[]), embedded);
    for unneeded in
        ["below 1.0", "below 2b1", "below 3.0", "sibling 1", "old 2.0", "an idle module"]
    {
        assert!(!project.holds(unneeded), "{unneeded}");
    }
    // Finding the sibling on the disk offers the other installed packages too.
    let mut program = project.command();
    program.arg("sibling").env("TCLLIBPATH", "../installed");
    assert_eq!(output_of(&mut program), format!("sibling 1 installed\n{embedded}"));
}

#[test]
fn a_package_keeps_the_files_that_it_finds_for_itself() {
    let main = "foreach name {parts looped lazy applied nested} { package require $name }
        puts [list [parts::load extra] [parts::motto] [helped] [put_off] [indexed]]";
    let parts = "package provide parts 1
        namespace eval parts {
            proc load name { variable home; source [file join $home $name.tcl] }
            proc motto {} { variable home; gets [open $home/data/motto] }
            variable home [file dirname [info script]]
            lappend ::auto_path $home
        }";
    let index = |command: &str, file: &str| {
        format!(
            "# Tcl autoload index file, version 2.0\nset auto_index({command}) [list source $dir/{file}]"
        )
    };
    let project = Project::new(&[
        ("scripts/main.tcl", main),
        ("vendor/parts/pkgIndex.tcl", "package ifneeded parts 1 \"source [list $dir/parts.tcl]\""),
        ("vendor/parts/parts.tcl", parts),
        ("vendor/parts/extra.tcl", "package require indirect"),
        ("vendor/parts/data/motto", "onwards"),
        ("vendor/parts/tclIndex", &index("helped", "help.tcl")),
        ("vendor/parts/help.tcl", "proc helped {} { return helped }"),
        ("vendor/indirect-7.tm", ""),
        ("vendor/tclIndex", &index("indexed", "indexed.tcl")),
        ("vendor/indexed.tcl", "proc indexed {} { return indexed }"),
        (
            "vendor/looped/pkgIndex.tcl",
            "foreach file [glob -dir $dir l*.tcl] {
                package ifneeded [file rootname [file tail $file]] 1 [list source $file]
            }",
        ),
        ("vendor/looped/looped.tcl", "package provide looped 1"),
        (
            "vendor/lazy/pkgIndex.tcl",
            "package ifneeded lazy 1 [list tclPkgSetup $dir lazy 1 {{lazy.tcl source put_off}}]",
        ),
        ("vendor/lazy/lazy.tcl", "proc put_off {} { return lazy }"),
        (
            "vendor/applied/pkgIndex.tcl",
            "package ifneeded applied 1 [list apply {d {source $d/a.tcl}} $dir]",
        ),
        ("vendor/applied/a.tcl", "package provide applied 1"),
        ("vendor/bundle/pkgIndex.tcl", "lappend auto_path $dir"),
        ("vendor/unused/pkgIndex.tcl", "foreach name {} { package ifneeded $name 1 {} }"),
        ("vendor/unused/unused.tcl", "puts {an unused package}"),
    ]);
    add(&project, "vendor/bundle/inner", "", &[("nested", "1")]);
    let project = project.ship();
    assert_eq!(project.run(&[]), "nested 1 embedded\n7 onwards helped lazy indexed\n");
    assert!(!project.holds("an unused package"));
}

#[test]
fn the_script_chooses_among_its_own_folders() {
    let main = "lappend auto_path [file dirname [info script]]/$argv; package require own";
    let project = Project::new(&[("scripts/main.tcl", main)]);
    for (folder, version) in [("old", "1"), ("new", "2")] {
        project.write(&format!("scripts/{folder}/pkgIndex.tcl"), offer("own", version));
        project
            .write(&format!("scripts/{folder}/own{version}.tcl"), file_of("own", version, folder));
    }
    fs::remove_dir(project.path("vendor")).unwrap();
    project.write("main.rs", crate::project::MAIN.replace(r#"#![packages("vendor")]"#, ""));
    let project = project.ship();
    assert_eq!(project.run(&["old"]), "own 1 old\n");
    assert_eq!(project.run(&["neither"]), "own 2 new\n");
}
