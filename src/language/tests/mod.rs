//! Each test writes a small project in which `$` marks the caret.

mod checking;
mod completion;
mod completion_in_ron;
mod description;
mod navigation;
mod presets;
mod reference;
mod rename;

use std::fs;
use std::sync::Arc;

use super::{Completion, Service};
use crate::files::{FilePath, Span, TextFile};

const CARET: char = '$';

struct Scene {
    folder: tempfile::TempDir,
    service: Service,
    /// The file with the caret, and the caret's offset.
    path: FilePath,
    caret: usize,
}

impl Scene {
    /// Opens the file with the caret as an editor would, knowing nothing of its project.
    fn new(files: &[(&str, &str)]) -> Scene {
        let folder = tempfile::tempdir().unwrap();
        let mut scene = Scene {
            folder,
            service: Service::default(),
            path: FilePath::disk("."),
            caret: 0,
        };
        for (name, text) in files {
            let path = scene.file(name);
            fs::create_dir_all(path.as_path().parent().unwrap()).unwrap();
            fs::write(path.as_path(), text.replace(CARET, "")).unwrap();
            if let Some(caret) = text.find(CARET) {
                scene.path = path;
                scene.caret = caret;
            }
        }
        scene.service.look_around(&scene.path);
        scene
    }

    /// The same files, with the caret at the first `$` of a text that stands once in one of them.
    fn at(files: &[(&str, &str)], marked: &str) -> Scene {
        let plain = marked.replace(CARET, "");
        let count: usize = files
            .iter()
            .map(|(_, text)| text.matches(&plain).count())
            .sum();
        assert_eq!(count, 1, "{plain}");
        let texts: Vec<String> = files
            .iter()
            .map(|(_, text)| text.replace(&plain, marked))
            .collect();
        let files: Vec<_> = files
            .iter()
            .zip(&texts)
            .map(|((name, _), text)| (*name, &**text))
            .collect();
        Scene::new(&files)
    }

    fn wgsl(text: &str) -> Scene {
        Scene::new(&[("a.wgsl", text)])
    }

    fn glsl(text: &str) -> Scene {
        Scene::new(&[("a.frag", text)])
    }

    /// Deep enough that looking around stays inside the folder.
    fn file(&self, name: &str) -> FilePath {
        FilePath::disk(self.folder.path().join("a/b/c/d/e/my project é").join(name))
    }

    fn text(&mut self) -> Arc<TextFile> {
        self.service.text(&self.path).unwrap()
    }

    fn items(&mut self) -> Vec<Completion> {
        self.service.completions(&self.path, self.caret).items
    }

    fn labels(&mut self) -> Vec<String> {
        self.items().into_iter().map(|item| item.label).collect()
    }

    /// The file once a completion is taken, with the caret marked.
    fn accept(&mut self, label: &str) -> String {
        let offered = self.service.completions(&self.path, self.caret);
        let item = offered.items.iter().find(|item| item.label == label);
        let item = item.unwrap_or_else(|| panic!("no `{label}` in {:?}", self.labels()));

        let mut insert = item.insert.clone();
        insert.insert(item.caret.unwrap_or(insert.len()), CARET);
        let mut text = self.text().text.clone();
        text.replace_range(offered.range.clone(), &insert);
        if let Some(include) = &item.include {
            text.replace_range(include.span.range.clone(), &include.text);
        }
        text
    }

    /// The code, a line end, and the documentation.
    fn hover(&mut self) -> String {
        let hover = self.service.hover(&self.path, self.caret).unwrap();
        format!("{}\n{}", hover.code, hover.documentation)
            .trim()
            .to_owned()
    }

    fn definitions(&mut self) -> Vec<String> {
        let spans = self.service.definitions(&self.path, self.caret);
        spans.iter().map(place).collect()
    }

    fn references(&mut self) -> Vec<String> {
        let references = self.service.references(&self.path, self.caret);
        references.iter().map(|one| place(&one.span)).collect()
    }
}

/// Such as `a.wgsl:3`.
fn place(span: &Span) -> String {
    format!("{}:{}", span.file.path.file_name(), span.line())
}

/// Two passes that share an include, a parameter and a target, with a look and a variation.
const PROJECT: &[(&str, &str)] = &[
    (
        "pipeline.ron",
        r##"(
    params: { "speed": 2 },
    looks: { "Calm": { "speed": 1, "sea.tint": "#102030", "mix.mode": "soft" } },
    look: "Calm",
    targets: { "sea": (format: Rgba8Unorm) },
    passes: [
        (name: "sea", shader: "passes/sea.wgsl", params: { "tint": (0.1, 0.2, 0.3) }),
        (name: "mix", shader: "passes/mix.wgsl", include: "passes/extra.wgsl", entry: "blend",
            inputs: { "sharp": "sea" }, sweep: { "mode": [Hard] }),
    ],
    display: "mix",
)
"##,
    ),
    (
        "night/dark.ron",
        r#"(base: "..", passes: [(name: "sea", params: { "speed": 0 })])"#,
    ),
    (
        "passes/common.wgsl",
        "// What both passes need.

/// Waves a second.
/// @range(0, 8) @default(1)
var<uniform> speed: f32;
fn phase() -> f32 { return speed * frame.time; }
",
    ),
    (
        "passes/extra.wgsl",
        "fn double(x: f32) -> f32 { return 2.0 * x * phase(); }\n",
    ),
    (
        "passes/sea.wgsl",
        r#"#include "common.wgsl"
#include <color>
struct Params {
    /// @color @default(#427b8a)
    tint: vec3f,
}
var<uniform> params: Params;
@fragment fn main() -> @location(0) vec4f {
    let tint = params.tint * phase();
    return vec4f(tint, luma(tint));
}
"#,
    ),
    (
        "passes/mix.wgsl",
        r#"#include "common.wgsl"
/// @choices(Soft, Hard) @default(Soft)
var<uniform> mode: u32;
var sea: texture_2d<f32>;
var sea_sampler: sampler;
var sharp: texture_2d<f32>;
@fragment fn blend(@location(0) uv: vec2f) -> @location(0) vec4f {
    let soft = textureSample(sea, sea_sampler, uv);
    return soft * double(f32(mode)) + textureLoad(sharp, vec2i(0), 0);
}
"#,
    ),
];
