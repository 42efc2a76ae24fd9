//! Bad usage and bad input end in status 2 with the cause, and a closed pipe is no error.

use crate::{Folder, Outcome, STAFF, WHO, prove};

#[test]
fn bad_input_names_its_place() {
    let folder = Folder::with(&[("rules.dlgp", "p(a).\nq(X :- p(X).")]);
    let outcome = folder.run(&["rules.dlgp"]);
    outcome.assert_refused("error: rules.dlgp:2:5: ");
    assert_eq!(outcome.out, "");
    folder.run(&["missing.dlgp"]).assert_refused("missing.dlgp");
}

#[test]
fn options_that_make_no_sense_are_refused() {
    let cases: [&[&str]; 9] = [
        &["--time-limit=0"],
        &["--time-limit=-1"],
        &["--time-limit=nan"],
        &["--memory-limit=0"],
        &["--memory-limit=2G"],
        &["--rewrite=tptp", "--emit-cert=out"],
        &["--rewrite=tptp", "--print=tptp"],
        &["--save-saturation=a", "--saturation=b"],
        &["--save-saturation=a", "--emit-cert=b"],
    ];
    for arguments in cases {
        let option = arguments[0].split('=').next().unwrap();
        prove(arguments, "").assert_refused(option);
    }
}

#[test]
fn an_enormous_limit_is_no_limit() {
    let limits = ["--time-limit=1e300", "--memory-limit=18446744073709551615"];
    assert!(
        prove(&limits, STAFF)
            .answered()
            .ends_with("consistency: consistent\n")
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with(&[("staff.dlgp", STAFF)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = folder.command(&["staff.dlgp", "-q", WHO]);
    let outcome = Outcome::from(command.stdout(writer).output().unwrap());
    assert_eq!((outcome.status, &*outcome.err), (0, ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[("staff.dlgp", STAFF)]);
    let full = std::fs::File::options()
        .write(true)
        .open("/dev/full")
        .unwrap();
    let output = folder.command(&["staff.dlgp"]).stdout(full).output();
    Outcome::from(output.unwrap()).assert_refused("cannot write the output");
}
