//! `glisten probe`: its values against ones computed here, and its messages.

mod passes;
mod random;
mod values;

use serde_json::Value;

use crate::support::*;

/// What `probe --json` printed.
struct Probed(Value);

impl Probed {
    #[track_caller]
    fn of(project: &Scratch, arguments: &str) -> Probed {
        let mut command = project.glisten(&format!("probe {arguments} --json"));
        let output = command.output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{arguments}: {said}");
        Probed(serde_json::from_slice(&output.stdout).unwrap())
    }

    fn entries(&self) -> &[Value] {
        self.0["values"].as_array().unwrap()
    }

    /// Each as `LINE:NAME`, in the order of execution.
    fn order(&self) -> String {
        let steps = self.entries().iter();
        let each = steps.map(|step| format!("{}:{}", step["line"], step["name"].as_str().unwrap()));
        each.collect::<Vec<String>>().join(" ")
    }

    /// The components of all the values of this name, one after another.
    fn numbers(&self, name: &str) -> Vec<f64> {
        let named = self.entries().iter().filter(|step| step["name"] == name);
        let components = named.flat_map(|step| step["value"].as_array().unwrap());
        components.map(|number| number.as_f64().unwrap()).collect()
    }

    #[track_caller]
    fn assert_values(&self, name: &str, expected: &[f64]) {
        let found = self.numbers(name);
        let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-5 * b.abs().max(1.0);
        assert!(
            found.len() == expected.len() && found.iter().zip(expected).all(is_near),
            "`{name}` is {found:?}, and should be {expected:?}"
        );
    }
}
