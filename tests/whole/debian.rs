//! Programs that others wrote, as Debian packs them, each built into one binary.
//!
//! `TCL_DEBIAN_ROOT` names the folder in which `environment-modules` and `critcl` are installed or
//! unpacked, if that is not `/`. Their Tcl is copied into a crate, run there by tclsh, and deleted.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::project::{Project, copy, outcome_of};

fn debian(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("TCL_DEBIAN_ROOT").unwrap_or("/".into())).join(path)
}

/// Every file below a folder, with what it holds. critcl's cache is named after its process.
fn contents(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| !path.ends_with(".critcl"));
    paths.sort();
    let read = |path: PathBuf| match path.is_dir() {
        true => contents(&path),
        false => vec![(path.clone(), String::from_utf8_lossy(&fs::read(path).unwrap()).into())],
    };
    paths.into_iter().flat_map(read).collect()
}

/// Runs each line with tclsh and then with the binary, in a folder that starts with `files`. They
/// must print the same and leave the same files, but for the time of day and the names of the program's own.
fn compare(project: Project, files: &[(&str, &str)], lines: &[&str]) {
    let (sources, place) = (project.path("").to_str().unwrap().to_owned(), project.elsewhere());
    let run = |mut command: Command, line: &str| {
        fs::remove_dir_all(&place).unwrap();
        for (name, text) in files {
            fs::create_dir_all(place.join(name).parent().unwrap()).unwrap();
            fs::write(place.join(name), text).unwrap();
        }
        let (settings, words): (Vec<_>, Vec<_>) = line.split(' ').partition(|it| it.contains('='));
        command.args(words).current_dir(&place).env_clear().env("LC_ALL", "C.UTF-8");
        command
            .env("PATH", "/usr/bin:/bin")
            .env("HOME", &place)
            .env("TZ", "UTC")
            .env("MODULEPATH", place.join("modules"));
        command.envs(settings.iter().filter_map(|setting| setting.split_once('=')));
        command.env("TCLLIBPATH", project.path("vendor"));
        let text = format!("{:#?}", (outcome_of(&mut command), contents(&place)));
        let root = text.find("/embedded-").map_or(&*sources, |at| &text[at..at + 19]);
        let text = text.replace(root, "ROOT/").replace("\\n", "\n");
        Vec::from_iter(text.lines().filter(|line| !line.contains(" UTC "))).join("\n")
    };
    let with_tclsh = |line: &&str| {
        let mut tclsh = Command::new("tclsh");
        tclsh.arg(project.path("scripts/main.tcl"));
        run(tclsh, line)
    };
    let expected: Vec<_> = lines.iter().map(with_tclsh).collect();
    project.try_build().unwrap_or_else(|errors| panic!("{errors}"));
    project.delete_sources();
    for (line, expected) in lines.iter().zip(expected) {
        let ours = run(Command::new(project.binary()), line);
        let difference = ours.lines().zip(expected.lines()).find(|pair| pair.0 != pair.1);
        assert!(ours == expected, "{line}: {difference:#?}");
    }
}

#[test]
#[ignore = "needs tclsh and Debian's environment-modules"]
fn slow_environment_modules() {
    let project = Project::new(&[]);
    fs::copy(debian("usr/lib/modulecmd.tcl"), project.path("scripts/main.tcl")).unwrap();
    let compiler = "#%Module\nmodule-whatis {A compiler}\nproc ModulesHelp {} { puts stderr Compiles. }
        conflict rival\nsetenv CC gcc\nprepend-path PATH /opt/[module-info name]/bin\nset-alias cc gcc";
    let files = [
        ("modules/gcc/12.2", compiler),
        ("modules/gcc/13.1", compiler),
        (
            "modules/gcc/.modulerc",
            "#%Module\nmodule-version gcc/12.2 default\nmodule-alias cc gcc/13.1",
        ),
        (
            "modules/app/1.0",
            "#%Module\nprereq gcc\nvariant --default 0 --boolean debug\nappend-path LIBS /a:/b",
        ),
        ("modules/rival/1", "#%Module\nsetenv CC other"),
        ("modules/broken/1", "#%Module\nbreak"),
    ];
    let lines = [
        "bash --version",
        "bash help",
        "bash avail",
        "bash avail --json",
        "bash -t avail gcc@13:",
        "bash load gcc",
        "csh load gcc/13.1",
        "python load gcc rival",
        "fish load --auto app +debug",
        "bash load app",
        "bash load broken",
        "bash load absent",
        "bash show gcc",
        "bash whatis",
        "bash help gcc",
        "bash search compiler",
        "bash aliases",
        "bash paths gcc",
        "bash use --append /tmp",
        "bash prepend-path SOME /x",
        "LOADEDMODULES=rival/1 _LMFILES_=modules/rival/1 bash list",
        "LOADEDMODULES=rival/1 _LMFILES_=modules/rival/1 bash switch rival gcc",
        "LOADEDMODULES=rival/1 _LMFILES_=modules/rival/1 bash save mine",
        "bash no-such-command",
    ];
    compare(project, &files, &lines);
}

#[test]
#[ignore = "needs tclsh, gcc, tcllib and Debian's critcl"]
fn slow_critcl() {
    let project = Project::new(&[]);
    fs::copy(debian("usr/bin/critcl"), project.path("scripts/main.tcl")).unwrap();
    copy(&debian("usr/share/tcltk"), &project.path("vendor"));
    copy(Path::new("/usr/share/tcltk/tcllib1.21/cmdline"), &project.path("vendor/cmdline"));
    copy(Path::new("/usr/share/tcltk/tcllib1.21/md5"), &project.path("vendor/md5"));
    let files = [(
        "sum.tcl",
        "package require critcl\ncritcl::license Nobody {No terms.}\ncritcl::summary Sums
        critcl::cproc sum {int a int b} int { return a + b; }\npackage provide sum 1.0",
    )];
    let lines = [
        "-v",
        "-help",
        "-show",
        "-showall",
        "-targets",
        "-target linux-32-x86 -show",
        "-no-such-option",
        "absent.tcl",
        "-tea sum.tcl",
        "-pkg sum.tcl",
    ];
    compare(project, &files, &lines);
}
