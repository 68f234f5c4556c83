//! What the build says of the folders that it is given, and when it is done again.

use std::fs;

use crate::project::Project;

fn project() -> Project {
    Project::new(&[("scripts/main.tcl", "puts hello")])
}

fn assert_refused(project: &Project, reason: &str) {
    let errors = project.try_build().unwrap_err();
    assert!(errors.contains(reason) && errors.contains("due to 1 previous error"), "{errors}");
}

#[test]
fn a_folder_must_be_one() {
    let project = project();
    fs::remove_dir(project.path("vendor")).unwrap();
    assert_refused(&project, "couldn't read folder \"vendor\": no such file or directory");
    project.write("vendor", "");
    assert_refused(&project, "couldn't read folder \"vendor\": it is not a folder");
}

#[test]
fn a_folder_may_not_be_huge() {
    let project = project();
    fs::File::create(project.path("scripts/huge")).unwrap().set_len(129 << 20).unwrap();
    assert_refused(&project, "couldn't embed \"scripts\": a program may embed at most 128 MiB");
}

#[test]
#[cfg(unix)]
fn a_loop_of_links_is_refused_and_other_links_are_followed() {
    use std::os::unix::fs::symlink;
    let project = project();
    for target in [".", "..", "link"] {
        symlink(target, project.path("scripts/link")).unwrap();
        assert_refused(&project, "link\" is part of a loop of symbolic links");
        fs::remove_file(project.path("scripts/link")).unwrap();
    }
    project
        .write("scripts/main.tcl", "puts [glob -tails -dir [file dirname [info script]] */* l*]");
    project.write("linked/file", "");
    symlink("../linked", project.path("scripts/folder")).unwrap();
    symlink("nowhere", project.path("scripts/lock")).unwrap();
    assert_eq!(project.ship().run(&[]), "folder/file\n");
}

#[test]
fn cargo_is_told_of_every_embedded_file() {
    let files = [
        ("scripts/main.tcl", "package require used"),
        ("scripts/data/words.txt", ""),
        ("scripts/other.tcl", ""),
        ("vendor/used/pkgIndex.tcl", "package ifneeded used 1 [list source $dir/used.tcl]"),
        ("vendor/used/used.tcl", "package provide used 1"),
    ];
    let project = Project::new(&files);
    project.try_build().unwrap();
    let watched = fs::read_to_string(project.binary().with_extension("d")).unwrap();
    for (name, _) in files {
        assert!(watched.replace('\\', "/").contains(name), "{name} is not in {watched}");
    }
}

#[test]
fn what_is_not_found_is_a_warning_and_is_sought_on_the_disk() {
    let main = "source later.tcl\npackage require late\ncatch {package require optional}";
    let project = Project::new(&[("scripts/main.tcl", main)]);
    let warnings = project.try_build().unwrap();
    for place in ["scripts/main.tcl:1:8", "scripts/main.tcl:2:17"] {
        assert!(warnings.contains(place), "{warnings}");
    }
    assert!(warnings.contains("2 warnings emitted"), "{warnings}");
    fs::write(project.elsewhere().join("later.tcl"), "tcl::tm::path add [pwd]").unwrap();
    fs::write(project.elsewhere().join("late-1.tm"), "puts late").unwrap();
    assert_eq!(project.run(&[]), "late\n");
}
