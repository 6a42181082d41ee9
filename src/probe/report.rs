//! A trace as a table for people, and as JSON for programs.

use serde_json::{Value, json};

use super::trace::{Step, Trace};
use crate::files::builtin;
use crate::shader::instrument::{Role, ScalarKind, Site};

/// Of the times that one line runs, the table shows this many of the first, and the last.
const FIRST_HITS_SHOWN: usize = 3;

impl Trace {
    pub fn to_json(&self) -> Value {
        let lines: Vec<usize> = self.sites.iter().map(|site| site.place.line()).collect();
        let mut values = Vec::new();
        for (invocation, recording) in (self.skipped..).zip(&self.recordings) {
            for step in self.steps(recording) {
                let site = &self.sites[step.site];
                let components = step
                    .bits
                    .iter()
                    .map(|&bits| json_number(site.ty.kind, bits));
                values.push(json!({
                    "file": site.place.file.path.to_string(),
                    "line": lines[step.site],
                    "name": site.name,
                    "value": components.collect::<Vec<Value>>(),
                    "type": site.ty.to_string(),
                    "kind": role_name(site.role),
                    "function": site.function,
                    "hit": step.hit,
                    "invocation": invocation,
                }));
            }
        }
        json!({
            "pass": self.pass,
            "frame": self.frame,
            "invocations": self.invocations,
            "overflow": self.recordings.iter().any(|found| found.is_cut_short),
            "values": values,
        })
    }

    /// Without `shows_all`, it passes over the library's insides, and most runs of a busy line.
    pub fn to_table(&self, shows_all: bool) -> String {
        let mut table = String::new();
        for (invocation, recording) in (self.skipped..).zip(&self.recordings) {
            if invocation > self.skipped {
                table.push('\n');
            }
            table += &format!("pass `{}`, {}, frame {}", self.pass, self.spot, self.frame);
            if self.invocations > 1 {
                table += &format!(", run {} of {}", invocation + 1, self.invocations);
            }
            table.push('\n');
            let mut steps = self.steps(recording);
            steps.retain(|step| shows_all || !is_in_library(&self.sites[step.site]));
            table += &self.rows(&steps, shows_all);
        }
        table
    }

    fn rows(&self, steps: &[Step<'_>], shows_all: bool) -> String {
        let mut counts = vec![0; self.sites.len()];
        for step in steps {
            counts[step.site] += 1;
        }
        let places: Vec<String> = self.sites.iter().map(short_place).collect();
        let widths = steps.iter().map(|step| places[step.site].chars().count());
        let width = widths.max().unwrap_or(0);

        let mut rows = String::new();
        let mut left_out = 0;
        for step in steps {
            let count = counts[step.site];
            let is_shown = shows_all || step.hit < FIRST_HITS_SHOWN || step.hit + 1 == count;
            if !is_shown {
                left_out += 1;
                continue;
            }
            if left_out > 0 {
                rows += &format!("{:width$}  … {left_out} more, which --all shows\n", "");
                left_out = 0;
            }

            let what = describe(&self.sites[step.site], step.bits);
            rows += &format!("{:width$}  {what}", places[step.site]);
            if count > 1 {
                rows += &format!("   ({} of {count})", step.hit + 1);
            }
            rows.push('\n');
        }
        rows
    }
}

fn is_in_library(site: &Site) -> bool {
    let path = &site.place.file.path;
    *path == builtin::library_file(&path.file_name())
}

fn short_place(site: &Site) -> String {
    format!("{}:{}", site.place.file.path.file_name(), site.place.line())
}

fn describe(site: &Site, bits: &[u32]) -> String {
    let numbers: Vec<String> = bits
        .iter()
        .map(|&bits| written(site.ty.kind, bits))
        .collect();
    let value = match &numbers[..] {
        [only] => only.clone(),
        _ => format!("({})", numbers.join(", ")),
    };
    let Site { name, function, .. } = site;
    match site.role {
        Role::Discard => name.clone(),
        Role::Argument => format!("{function}({name} = {value})"),
        Role::Return if name == "return" => format!("return {value}"),
        _ => format!("{name} = {value}"),
    }
}

/// A float has the fewest digits that give its bits again.
fn written(kind: ScalarKind, bits: u32) -> String {
    match kind {
        ScalarKind::Float => format!("{:?}", f32::from_bits(bits)),
        ScalarKind::Signed => bits.cast_signed().to_string(),
        ScalarKind::Unsigned => bits.to_string(),
        ScalarKind::Bool => (bits != 0).to_string(),
    }
}

/// JSON has no NaN or infinity, so those are strings.
fn json_number(kind: ScalarKind, bits: u32) -> Value {
    let text = written(kind, bits);
    serde_json::from_str(&text).unwrap_or(Value::String(text))
}

fn role_name(role: Role) -> &'static str {
    match role {
        Role::Argument => "argument",
        Role::Declaration | Role::Assignment | Role::ComponentAssignment => "variable",
        Role::Return => "return",
        Role::Discard => "discard",
    }
}
