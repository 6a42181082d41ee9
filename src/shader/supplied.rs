//! The uniforms that the host fills: `frame`, `camera` and `mesh`.
//!
//! A shader that uses one without declaring it gets the declaration from here. A shader that
//! declares its own keeps it, and the fields that match in name and type are filled.

use std::sync::Arc;

use crate::files::{FilePath, TextFile};

macro_rules! supplied {
    ($($variant:ident = $variable:literal $field:literal $ty:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Supplied { $($variant),* }

        const FIELDS: &[(Supplied, &str, &str, &str)] = &[$((Supplied::$variant, $variable, $field, $ty)),*];
    };
}

supplied! {
    Time = "frame" "time" "f32",
    Delta = "frame" "delta" "f32",
    Index = "frame" "index" "u32",
    Scale = "frame" "scale" "f32",
    Resolution = "frame" "resolution" "vec2<f32>",
    Mouse = "frame" "mouse" "vec2<f32>",
    Press = "frame" "press" "vec2<f32>",
    Grip = "frame" "grip" "vec2<f32>",
    Drag = "frame" "drag" "vec2<f32>",
    Buttons = "frame" "buttons" "u32",
    Clicks = "frame" "clicks" "u32",
    Wheel = "frame" "wheel" "f32",
    Run = "frame" "run" "u32",
    Runs = "frame" "runs" "u32",
    Face = "frame" "face" "u32",
    Date = "frame" "date" "vec4<f32>",
    Keys = "frame" "keys" "array<vec4<u32>, 2>",
    View = "camera" "view" "mat4x4<f32>",
    Projection = "camera" "projection" "mat4x4<f32>",
    ViewProjection = "camera" "view_projection" "mat4x4<f32>",
    InverseView = "camera" "inverse_view" "mat4x4<f32>",
    InverseProjection = "camera" "inverse_projection" "mat4x4<f32>",
    InverseViewProjection = "camera" "inverse_view_projection" "mat4x4<f32>",
    Position = "camera" "position" "vec3<f32>",
    Near = "camera" "near" "f32",
    Focus = "camera" "focus" "vec3<f32>",
    Far = "camera" "far" "f32",
    PointerRay = "camera" "pointer_ray" "vec3<f32>",
    MeshMin = "mesh" "min" "vec3<f32>",
    MeshMax = "mesh" "max" "vec3<f32>",
    MeshCenter = "mesh" "center" "vec3<f32>",
    MeshRadius = "mesh" "radius" "f32",
}

pub(super) const VARIABLES: [&str; 3] = ["frame", "camera", "mesh"];

impl Supplied {
    pub(super) fn find(variable: &str, field: &str, ty: &str) -> Option<Supplied> {
        FIELDS
            .iter()
            .find(|row| (row.1, row.2, row.3) == (variable, field, ty))
            .map(|row| row.0)
    }

    pub fn needs_mesh(self) -> bool {
        matches!(
            self,
            Supplied::MeshMin | Supplied::MeshMax | Supplied::MeshCenter | Supplied::MeshRadius
        )
    }
}

pub(super) fn field_names(variable: &str) -> impl Iterator<Item = &'static str> {
    FIELDS
        .iter()
        .filter(move |row| row.1 == variable)
        .map(|row| row.2)
}

pub(super) fn declaration(variable: &str) -> Arc<TextFile> {
    let fields = FIELDS.iter().filter(|row| row.1 == variable);
    let fields: String = fields
        .map(|(_, _, field, ty)| format!("    {field}: {ty},\n"))
        .collect();
    let text = format!(
        "struct glisten_{variable} {{\n{fields}}}\nvar<uniform> {variable}: glisten_{variable};\n"
    );
    TextFile::new(FilePath::Builtin(format!("supplied/{variable}.wgsl")), text)
}
