//! Runs the commands of `docs/audit.md` in a copy of the example, and compares what they print.
//! In the page, a line of three dots stands for any lines.

use gq_tests::{Sandbox, repository};

fn fits(printed: &[&str], shown: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skip| fits(&printed[skip..], rest)),
        Some((line, rest)) => printed.first() == Some(line) && fits(&printed[1..], rest),
    }
}

#[test]
fn the_commands_print_what_the_page_shows() {
    let page = std::fs::read_to_string(repository("docs/audit.md")).unwrap();
    let (sandbox, mut commands) = (Sandbox::copy_of("examples/audit"), 0);
    for block in page.split("```console").skip(1) {
        let block = block.split("```").next().unwrap();
        for entry in block.split("\n$ ").skip(1) {
            let (command, shown) = entry.split_once('\n').unwrap_or((entry, ""));
            let output = sandbox.shell(&format!("exec 2>&1; {command}"));
            let (printed, shown) = (
                Vec::from_iter(output.stdout.lines()),
                Vec::from_iter(shown.lines()),
            );
            assert!(
                fits(&printed, &shown),
                "the page shows:\n{}\nfor {output}",
                shown.join("\n")
            );
            output.exits(i32::from(entry.contains("rejected:")));
            commands += 1;
        }
    }
    assert!(commands >= 10 && sandbox.path("audit.html").exists());
}
