//! Data flows one way: each module of `src/lib.rs` uses only those above it in that file.
//!
//! Test modules may look further down, to set up what they test. Comments and strings do not count.

mod scanner;

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::repository;
use scanner::{declared_modules, modules_used, tokens, without_test_modules};

/// These are in `src/`, but no modules of the library.
const OTHER_CRATE_ROOTS: [&str; 4] = ["lib", "main", "build", "generate"];

struct RustFile {
    /// From `src/`, with forward slashes.
    path: String,
    text: String,
}

impl RustFile {
    /// Such as `["gpu", "blit"]`.
    fn module_path(&self) -> Vec<&str> {
        let path = self.path.trim_end_matches(".rs").trim_end_matches("/mod");
        path.split('/').collect()
    }

    /// What is wrong with this file, given the library's modules from top to bottom.
    fn violations(&self, order: &[String]) -> Vec<String> {
        let module_path = self.module_path();
        let own = module_path[0];
        if OTHER_CRATE_ROOTS.contains(&own) {
            return Vec::new();
        }
        let Some(position) = order.iter().position(|name| name == own) else {
            return vec![format!("`{own}` is not in the list in src/lib.rs")];
        };
        let allowed = &order[..=position];
        let tokens = tokens(&self.text);
        let mut violations = Vec::new();

        let is_test = module_path.contains(&"tests");
        if !is_test {
            for used in modules_used(&without_test_modules(&tokens), module_path.len()) {
                if !allowed.iter().any(|name| name == used) {
                    violations.push(format!("`{used}` is not above `{own}` in src/lib.rs"));
                }
            }
        }

        let is_above_gpu = !allowed.iter().any(|name| name == "gpu");
        if is_above_gpu && mentions_crate(&tokens, "wgpu") {
            violations.push("nothing above `gpu` may use wgpu".to_owned());
        }
        for toolkit in ["winit", "egui"] {
            if own != "app" && mentions_crate(&tokens, toolkit) {
                violations.push(format!("only `app` may use {toolkit}"));
            }
        }
        violations
    }
}

/// Its companions count too, such as `egui_wgpu` for `egui`.
fn mentions_crate(tokens: &[&str], name: &str) -> bool {
    tokens
        .iter()
        .any(|token| token.split('_').next() == Some(name))
}

fn rust_files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(rust_files_in(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

#[test]
fn each_module_uses_only_those_above_it() {
    let src = repository("src");
    let order = declared_modules(&fs::read_to_string(src.join("lib.rs")).unwrap());
    let paths = rust_files_in(&src);
    assert!(paths.len() > order.len());

    let mut report = String::new();
    for path in paths {
        let relative = path.strip_prefix(&src).unwrap();
        let file = RustFile {
            path: relative.to_string_lossy().replace('\\', "/"),
            text: fs::read_to_string(&path).unwrap(),
        };
        for violation in file.violations(&order) {
            report += &format!("\nsrc/{}: {violation}", file.path);
        }
    }
    assert!(report.is_empty(), "{report}");
}

/// The violations of a made-up file, in a library of four modules.
fn violations(path: &str, text: &str) -> Vec<String> {
    let order = declared_modules("mod files;\npub(crate) mod plan;\n// mod no;\nmod gpu; mod app;");
    assert_eq!(order, ["files", "plan", "gpu", "app"]);

    let file = RustFile {
        path: path.to_owned(),
        text: text.to_owned(),
    };
    file.violations(&order)
}

#[test]
fn a_path_to_a_later_module_is_found_however_it_is_written() {
    for text in [
        "use crate::gpu::Gpu;",
        "use crate::gpu as g;",
        "fn f() { crate :: gpu :: start() }",
        "use crate::{files, gpu};",
        "use crate::{\n    files::{app, Span},\n    gpu::{self, Gpu},\n};",
        "use crate::{files, {gpu}};",
        "use super::super::gpu;",
        "macro_rules! m { () => { $crate::gpu::start() } }",
        "const A: char = '\"'; use crate::gpu; const B: char = '\"';",
        "fn f<'a>(x: crate::gpu::Of<'a>) {}",
        r#"const A: &str = r"\"; use crate::gpu; const B: &str = "//";"#,
        "#[cfg(test)] mod tests { fn f() {} } use crate::gpu;",
        "#[cfg(test)] mod tests; use crate::{gpu};",
    ] {
        let expected = ["`gpu` is not above `plan` in src/lib.rs"];
        assert_eq!(violations("plan/build.rs", text), expected, "{text}");
    }
    assert_eq!(violations("plan/mod.rs", "use super::gpu;").len(), 1);
    assert_eq!(violations("plan/mod.rs", "use crate::*;").len(), 1);
}

#[test]
fn earlier_modules_comments_strings_and_tests_are_allowed() {
    for text in [
        "use crate::{files::{self, gpu}, plan::Plan};",
        "pub(crate) use super::gpu;",
        "// crate::gpu, wgpu\n/* crate::gpu /* nested */ egui */",
        r##"const A: [&str; 2] = ["\" crate::gpu", r#"" crate::gpu"#];"##,
        "#[cfg(test)]\nmod tests { fn f() { '}'; } use crate::gpu; }",
    ] {
        assert!(violations("plan/build.rs", text).is_empty(), "{text}");
    }
    assert!(violations("plan/tests.rs", "use crate::gpu;").is_empty());
    assert!(violations("plan/tests/soak.rs", "use crate::gpu;").is_empty());
}

#[test]
fn the_gpu_and_the_window_stay_in_their_modules() {
    assert_eq!(
        violations("plan/tests.rs", "fn f(_: wgpu::Device) {}"),
        ["nothing above `gpu` may use wgpu"]
    );
    assert_eq!(
        violations("gpu/mod.rs", "use {egui_wgpu, wgpu, winit::event};"),
        ["only `app` may use winit", "only `app` may use egui"]
    );
    assert!(violations("app/mod.rs", "use {egui, wgpu, winit};").is_empty());
}

#[test]
fn a_folder_that_is_not_in_the_list_is_found() {
    assert_eq!(
        violations("sound/mod.rs", ""),
        ["`sound` is not in the list in src/lib.rs"]
    );
}

/// A descriptor that is filled from `Default` has no label either.
#[test]
fn every_gpu_object_and_pass_has_a_label() {
    let mut descriptors = 0;
    for path in rust_files_in(&repository("src")) {
        let text = std::fs::read_to_string(&path).unwrap();
        if !text.contains("wgpu") {
            continue;
        }
        assert!(!text.contains("(&Default::default())"), "{path:?}");
        for (at, _) in text.match_indices("Descriptor {") {
            let name = text[..at].rsplit(|c: char| !c.is_alphabetic()).next();
            // egui's describes the screen, and no object.
            if name == Some("Screen") {
                continue;
            }
            let fields = text[at + "Descriptor {".len()..].trim_start();
            assert!(fields.starts_with("label: Some("), "{name:?} in {path:?}");
            descriptors += 1;
        }
    }
    assert!(descriptors > 20, "the scan found only {descriptors}");
}
