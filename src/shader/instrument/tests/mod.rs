mod backends;

use std::cell::RefCell;
use std::sync::Arc;

use super::*;
use crate::files::{FilePath, TextFile, builtin};
use crate::project::{Loader, Project};
use crate::shader::is_valid;
use crate::shader::places::CodePlaces;

const EVERYTHING: Instrumentation = Instrumentation {
    reads_literals: true,
    loop_budget: Some(100),
    driver_loop_limit: Some(65_535),
    vertex_can_write: true,
    can_force_early_depth: false,
    traces: None,
};

fn compiled(text: &str) -> Arc<Shader> {
    let pipeline = FilePath::disk("/project/pipeline.ron");
    let mut loader = Loader::new(Project::of_pipeline(pipeline.clone()), Default::default());
    let passes = r#"(passes: [(name: "a", shader: "a.wgsl", depth: "depth")])"#;
    loader
        .files
        .set_draft(TextFile::new(pipeline.sibling("a.wgsl"), text));
    loader.files.set_draft(TextFile::new(pipeline, passes));
    let plan = loader.plan().0.unwrap();
    plan.controls[0].shader.clone().unwrap()
}

fn with_table_and_loop() -> Arc<Shader> {
    let numbers: Vec<String> = (0..300).map(|number| format!("{number}.0")).collect();
    compiled(&format!(
        "var<private> table = array({});
        @fragment fn main() -> @location(0) vec4f {{
            var index = 0;
            while table[index] < frame.time {{ index++; }}
            return vec4f(f32(index));
        }}",
        numbers.join(", ")
    ))
}

fn labels(rewritten: &Rewritten) -> Vec<&'static str> {
    let buffers = &rewritten.additions.buffers;
    buffers.iter().map(|buffer| buffer.label).collect()
}

#[test]
fn optional_instruments_are_left_out_from_the_last_until_a_build_succeeds() {
    let request = Instrumentation {
        reads_literals: false,
        ..EVERYTHING
    };
    let offered = RefCell::new(Vec::new());
    let outcome: Result<(), String> =
        build_instrumented(&with_table_and_loop(), &request, |rewritten| {
            assert!(is_valid(&rewritten.module));
            let is_guarded = labels(&rewritten).contains(&"loop report");
            assert_eq!(rewritten.additions.loops_end, is_guarded);
            offered.borrow_mut().push(labels(&rewritten).join(" and "));
            Err("no room".into())
        });
    assert_eq!(outcome, Err("no room".into()));
    assert_eq!(
        offered.into_inner(),
        ["table and loop report", "table", "loop report", ""]
    );
}

#[test]
fn a_table_keeps_its_numbers_and_so_cannot_have_live_literals() {
    let shader = with_table_and_loop();
    let rewritten = rewrite(&shader, &Instrumentation::default(), &[]).unwrap();
    let HostContents::Constant(bytes) = &rewritten.additions.buffers[0].contents else {
        panic!("a table is constant");
    };
    let expected: Vec<u8> = (0..300_u16)
        .flat_map(|number| f32::from(number).to_le_bytes())
        .collect();
    assert_eq!(*bytes, expected);
    assert!(build_instrumented(&shader, &EVERYTHING, |_| Ok::<(), String>(())).is_err());
}

#[test]
fn every_pass_of_every_preset_is_valid_with_every_instrument() {
    for name in builtin::preset_names() {
        let project = Project::of_pipeline(builtin::preset(&name).unwrap());
        let plan = Loader::new(project, Default::default()).plan().0.unwrap();
        for shader in plan.controls.iter().flat_map(|controls| &controls.shader) {
            let mut loops = shader.loops.clone();
            for found in &mut loops.each {
                found.most_iterations = None;
            }
            let all_doubtful = Shader {
                module: shader.module.clone(),
                loops,
                literals: shader.literals.clone(),
                entry_span: shader.entry_span.clone(),
                interface: Default::default(),
                files: Vec::new(),
                places: CodePlaces::Lines {
                    pieces: Vec::new(),
                    exits: Vec::new(),
                },
                ..**shader
            };
            let request = Instrumentation {
                reads_literals: !shader.literals.is_empty(),
                ..EVERYTHING
            };
            let place = &shader.entry_span;
            let rewritten = rewrite(&all_doubtful, &request, &[]);
            let rewritten = rewritten.unwrap_or_else(|why| panic!("{name}, {place:?}: {why}"));
            assert!(is_valid(&rewritten.module), "{name}, {place:?}");
        }
    }
}

#[test]
fn the_guard_keeps_an_early_depth_test_only_where_the_shader_had_one() {
    let request = Instrumentation {
        can_force_early_depth: true,
        ..EVERYTHING
    };
    for (statement, output, is_early) in [
        ("", "", true),
        ("if x > 9.0 { discard; }", "", false),
        ("", "@builtin(frag_depth) depth: f32,", false),
    ] {
        let shader = compiled(&format!(
            "struct Out {{ @location(0) color: vec4f, {output} }}
            @fragment fn main() -> Out {{
                var x = frame.time;
                while x < 1.0 {{ x += 0.5; }}
                {statement}
                var out: Out;
                out.color.x = x;
                return out;
            }}"
        ));
        let module = rewrite(&shader, &request, &[]).unwrap().module;
        assert_eq!(
            module.entry_points[0].early_depth_test.is_some(),
            is_early,
            "{statement}{output}"
        );
    }
}
