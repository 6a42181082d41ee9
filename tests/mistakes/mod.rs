//! Ordinary mistakes in WGSL, through `glisten check --json`. The `.txt` files here list them:
//!
//! ```text
//! == a title
//! declarations, if any, and then a line of three dashes
//! ---
//! statements of `work`, with «the place of the error» marked
//! says: words that the message or its help must have
//! fix: words that the text must have after the first fix
//! gives: what `work` must then return
//! ```
//!
//! Each must get exactly one error, and each of its fixes must leave none. Without `fix:` it has none.

use glisten::Offscreen;
use serde_json::Value;

use crate::support::*;

const WORK: &str = "fn work(t: f32, n: i32, p: vec2f, c: vec3f) -> f32";
const CALL: &str = "work(-1.5, 3, vec2f(1.0, 2.0), vec3f(1.0, 2.0, 3.0))";
const FILE: &str = "a.wgsl";

#[derive(Default)]
struct Case<'a> {
    title: &'a str,
    declarations: String,
    body: String,
    says: Vec<&'a str>,
    fix: Option<&'a str>,
    gives: Option<&'a str>,
}

impl<'a> Case<'a> {
    fn parse(text: &'a str) -> Case<'a> {
        let mut lines = text.trim_end().lines();
        let mut case = Case {
            title: lines.next().unwrap(),
            ..Case::default()
        };
        for line in lines {
            match line.split_once(": ") {
                Some(("says", words)) => case.says.push(words),
                Some(("fix", words)) => case.fix = Some(words),
                Some(("gives", number)) => case.gives = Some(number),
                _ if line == "---" => case.declarations = std::mem::take(&mut case.body),
                _ => case.body += &format!("{line}\n"),
            }
        }
        case
    }

    /// The picture is white if `work` gives the right number.
    fn marked_shader(&self) -> String {
        if self
            .declarations
            .replace(['«', '»'], "")
            .contains("fn main(")
        {
            return self.declarations.clone();
        }
        let body: String = self
            .body
            .lines()
            .map(|line| format!("    {line}\n"))
            .collect();
        let work = format!("{}{WORK} {{\n{body}    return t;\n}}", self.declarations);
        let expected = self.gives.unwrap_or("0.0");
        fragment(
            &work,
            &format!("vec4f(f32(abs({CALL} - f32({expected})) < 1e-4))"),
        )
    }

    /// What is not as the case says.
    fn complaint(&self, scratch: &Scratch) -> Option<String> {
        let marked = self.marked_shader();
        let text = marked.replace(['«', '»'], "");
        let faults = check(scratch, &text);
        let [fault] = &faults[..] else {
            return Some(format!(
                "has {} errors: {}",
                faults.len(),
                Value::from(faults)
            ));
        };

        let sentence = format!(
            "{}: {}",
            fault["message"].as_str().unwrap(),
            fault["help"].as_str().unwrap_or_default()
        );
        let place = offset(&text, &fault["line"], &fault["column"]);
        if Some(place) != marked.find('«') {
            return Some(format!(
                "is placed before {:?}: {sentence}",
                text[place..].lines().next()
            ));
        }
        if self.says.is_empty() || self.says.iter().any(|words| !sentence.contains(words)) {
            return Some(format!("says {sentence}"));
        }

        let fixes = fault["fixes"].as_array().unwrap();
        if fixes.is_empty() != self.fix.is_none() {
            return Some(format!("has {} fixes: {sentence}", fixes.len()));
        }
        for (index, fix) in fixes.iter().enumerate() {
            let mended = applied(fix, &text);
            if let Some(left) = check(scratch, &mended).first() {
                return Some(format!("is not mended, as {}:\n{mended}", left["message"]));
            }
            if index == 0 && !(mended.contains(self.fix.unwrap()) && self.is_right(scratch)) {
                return Some(format!("is mended wrongly:\n{mended}"));
            }
        }
        None
    }

    fn is_right(&self, scratch: &Scratch) -> bool {
        if self.gives.is_none() {
            return true;
        }
        let mut scene = Offscreen::open(scratch.path(FILE), [1, 1], &[]).unwrap();
        run(&mut scene, 0.0, 1).data[0][0] > 0.5
    }
}

/// Without the warnings.
fn check(scratch: &Scratch, text: &str) -> Vec<Value> {
    scratch.write(FILE, text);
    let output = scratch
        .glisten(&format!("check --json {FILE}"))
        .output()
        .unwrap();
    let mut faults: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    faults.retain(|fault| fault["severity"] == "error");
    faults
}

fn offset(text: &str, line: &Value, column: &Value) -> usize {
    let from_zero = |number: &Value| number.as_u64().unwrap() as usize - 1;
    let line_start: usize = text
        .split_inclusive('\n')
        .take(from_zero(line))
        .map(str::len)
        .sum();
    let to_the_left = text[line_start..].chars().take(from_zero(column));
    line_start + to_the_left.map(char::len_utf8).sum::<usize>()
}

fn applied(fix: &Value, text: &str) -> String {
    let mut edits = Vec::new();
    for edit in fix["edits"].as_array().unwrap() {
        assert_eq!(edit["file"], FILE);
        let start = offset(text, &edit["line"], &edit["column"]);
        let end = offset(text, &edit["end_line"], &edit["end_column"]);
        edits.push((start, end, edit["replacement"].as_str().unwrap()));
    }
    edits.sort_by_key(|&(start, end, _)| (start, end));

    let mut mended = text.to_owned();
    for (start, end, replacement) in edits.into_iter().rev() {
        mended.replace_range(start..end, replacement);
    }
    mended
}

fn check_all(list: &str) {
    let scratch = Scratch::new(&[]);
    let cases: Vec<Case<'_>> = list.split("\n== ").skip(1).map(Case::parse).collect();
    assert!(cases.len() > 10);

    let mut complaints = String::new();
    for case in cases {
        if let Some(complaint) = case.complaint(&scratch) {
            complaints += &format!("\n== {} {complaint}", case.title);
        }
    }
    assert!(complaints.is_empty(), "{complaints}");
}

#[test]
fn habits_from_glsl() {
    check_all(include_str!("glsl.txt"));
}

#[test]
fn slips_of_syntax() {
    check_all(include_str!("syntax.txt"));
}

#[test]
fn wrong_types() {
    check_all(include_str!("types.txt"));
}

#[test]
fn names_and_declarations() {
    check_all(include_str!("declarations.txt"));
}
