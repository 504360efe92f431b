//! What every command shares: inputs, output files, limits and exit statuses.

mod common;

use common::{command, json, refusal, run, text};
use std::fs;
use std::io::Write;
use std::process::Stdio;

const CIRCLE: &str = "x = cos(t); y = sin(t)";
/// Minutes of work within the default memory limit.
const SLOW: &str = "x = (s + t + 1)^11 + s; y = (s - t + 2)^11 + t; z = (2*s + t + 3)^11 + s*t";

#[test]
fn input_is_text_a_file_or_standard_input() {
    assert_eq!(text(&[CIRCLE]), "x^2 + y^2 - 1\n");
    assert_eq!(text(&["--threads", "1", "equation", "data/circle.txt"]), "x^2 + y^2 - 1\n");
    assert_eq!(text(&["--method", "groebner", "--seed=3", CIRCLE]), "x^2 + y^2 - 1\n");
    let mut child = command(&["-"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(CIRCLE.as_bytes()).unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"x^2 + y^2 - 1\n");
}

#[test]
fn json_has_the_documented_fields() {
    let answer = &json(&["data/folium.txt"])[0];
    assert_eq!(answer["format"], 1);
    assert_eq!(answer["variables"], serde_json::json!(["x", "y", "a"]));
    assert_eq!(answer["polynomials"][0]["text"], "x^3 + y^3 - 3*a*x*y");
    let last = serde_json::json!({"exponents": [1, 1, 1], "coefficient": "-3"});
    assert_eq!(answer["polynomials"][0]["terms"][2], last);
    assert_eq!(
        (&answer["method"], &answer["certificate"]["kind"]),
        (&"modular".into(), &"probable".into())
    );
}

#[test]
fn the_thread_count_changes_nothing() {
    let with = |threads| text(&["data/bicubic.txt", "--format", "json", "--threads", threads]);
    assert_eq!(with("1"), with("5"));
}

#[test]
fn each_kind_of_failure_has_its_status() {
    assert!(refusal(&["no-such-file.txt"], 1).contains("no-such-file.txt"));
    assert!(refusal(&["x = t\ny = erf(t)"], 2).contains("line 2, column 5"));
    assert!(refusal(&[CIRCLE, "--max-memory", "lots"], 2).contains("500M"));
    assert!(refusal(&[SLOW, "--max-memory", "1M"], 3).contains("memory limit"));
    assert!(refusal(&[SLOW, "--timeout", "50ms"], 3).contains("time limit"));
}

#[test]
fn an_output_file_is_replaced_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answer.txt");
    let name = path.to_str().unwrap();
    fs::write(&path, CIRCLE).unwrap();
    assert!(refusal(&[name, "--output", name], 2).contains("would be lost"));
    refusal(&["x = (", "--output", name], 2);
    refusal(&[SLOW, "--timeout", "50ms", "--output", name], 3);
    assert_eq!(fs::read_to_string(&path).unwrap(), CIRCLE);
    assert_eq!(text(&[CIRCLE, "--output", name]), "");
    assert_eq!(fs::read_to_string(&path).unwrap(), "x^2 + y^2 - 1\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_no_draft() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = command(&[SLOW, "--output", folder.path().join("answer").to_str().unwrap()])
        .spawn()
        .unwrap();
    while fs::read_dir(&folder).unwrap().count() == 0 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    let kill = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_and_a_closed_pipe_are_no_panic() {
    assert!(refusal(&[CIRCLE, "--output", "/dev/full"], 1).contains("No space"));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(&["data/bicubic.txt"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

#[test]
fn completions_and_the_man_page_name_the_commands() {
    assert!(text(&["completions", "bash"]).contains("envelope"));
    assert!(text(&["man"]).contains("envelope"));
    assert!(run(&["man", "equation"]).stdout.contains("certify"));
}

#[test]
fn each_help_starts_with_its_summary_and_ends_with_examples() {
    let main = text(&["--help"]);
    let listed = main.lines().skip_while(|&line| line != "Commands:").skip(1);
    let commands: Vec<_> = listed.map_while(|line| line.trim().split_once(' ')).collect();
    assert!(commands.len() > 10);
    for (name, summary) in commands.into_iter().filter(|&(name, _)| name != "help") {
        let help = text(&[name, "--help"]);
        assert_eq!(help.lines().next(), Some(summary.trim()));
        assert!(help.trim_end().lines().last().unwrap().starts_with("  implicitize "), "{name}");
    }
}
