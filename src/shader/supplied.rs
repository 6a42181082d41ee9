//! The uniforms that the host fills: `frame`, `camera` and `mesh`.
//!
//! A field is filled if its variable, its name and its type all match a row of the table here. So a
//! shader may declare one of these itself, with only the fields that it needs.

/// A row of the table.
pub(super) struct Field {
    supplied: Supplied,
    variable: &'static str,
    pub name: &'static str,
    /// As WGSL spells it.
    pub type_name: &'static str,
}

/// Makes the enum and the table from one list, so that they cannot disagree.
macro_rules! supplied {
    ($($variant:ident = $variable:literal $field:literal $ty:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
        #[serde(rename_all = "camelCase")]
        pub(crate) enum Supplied { $($variant),* }

        const FIELDS: &[Field] = &[$(Field {
            supplied: Supplied::$variant,
            variable: $variable,
            name: $field,
            type_name: $ty,
        }),*];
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
    Seconds = "frame" "seconds" "i32",
    Fraction = "frame" "fraction" "f32",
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
    pub(super) fn find(variable: &str, name: &str, type_name: &str) -> Option<Supplied> {
        fields_of(variable)
            .find(|field| field.name == name && field.type_name == type_name)
            .map(|field| field.supplied)
    }

    /// In a `frame` of the user's own, a field of this name is a parameter: shaders rely on that.
    pub(super) fn is_only_for_host(self) -> bool {
        matches!(self, Supplied::Seconds | Supplied::Fraction)
    }

    pub fn needs_mesh(self) -> bool {
        matches!(
            self,
            Supplied::MeshMin | Supplied::MeshMax | Supplied::MeshCenter | Supplied::MeshRadius
        )
    }
}

pub(super) fn fields_of(variable: &str) -> impl Iterator<Item = &'static Field> {
    FIELDS
        .iter()
        .filter(move |field| field.variable == variable)
}
