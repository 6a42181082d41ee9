//! glisten's words as WebGPU's, so that the player can hand them to the browser as they are.

use std::mem::offset_of;

use serde_json::{Value, json};

use crate::asset::Vertex;
use crate::frame::{DrawState, ImageSpec, SampleKind, SamplerKind, SamplerSpec, Slot, SlotKind};
use crate::preset::{Blend, Cull, DepthTest, Filter, Format, TextureShape, Topology, Wrap};

/// The bits of `GPUShaderStage`.
const VERTEX: u32 = 1;
const FRAGMENT: u32 = 2;
const COMPUTE: u32 = 4;

pub(super) fn format_name(format: Format) -> &'static str {
    match format {
        Format::Rgba16Float => "rgba16float",
        Format::Rg16Float => "rg16float",
        Format::R16Float => "r16float",
        Format::Rgba32Float => "rgba32float",
        Format::Rg32Float => "rg32float",
        Format::R32Float => "r32float",
        Format::Rgba8Unorm => "rgba8unorm",
        Format::Rg8Unorm => "rg8unorm",
        Format::R8Unorm => "r8unorm",
        Format::Rgba8UnormSrgb => "rgba8unorm-srgb",
        Format::Rgb10a2Unorm => "rgb10a2unorm",
        Format::Rgba32Uint => "rgba32uint",
        Format::Rg32Uint => "rg32uint",
        Format::R32Uint => "r32uint",
        Format::Depth32Float => "depth32float",
    }
}

pub(super) fn image(spec: ImageSpec) -> Value {
    json!({ "size": spec.size, "format": format_name(spec.format), "cube": spec.cube })
}

/// A list of `GPUBindGroupLayoutEntry`.
pub(super) fn layout(slots: &[Slot], is_compute: bool) -> Vec<Value> {
    let mut entries = Vec::new();
    for (binding, slot) in slots.iter().enumerate() {
        let stages = [
            (is_compute, COMPUTE),
            (slot.in_vertex, VERTEX),
            (slot.in_fragment, FRAGMENT),
        ];
        let visibility: u32 = stages
            .iter()
            .map(|&(sees, bit)| u32::from(sees) * bit)
            .sum();
        let (kind, description) = binding_type(slot.kind);
        entries.push(json!({ "binding": binding, "visibility": visibility, kind: description }));
    }
    entries
}

fn binding_type(kind: SlotKind) -> (&'static str, Value) {
    match kind {
        SlotKind::Uniforms => ("buffer", json!({ "hasDynamicOffset": true })),
        SlotKind::Buffer { writable: true } => ("buffer", json!({ "type": "storage" })),
        SlotKind::Buffer { writable: false } => ("buffer", json!({ "type": "read-only-storage" })),
        SlotKind::Texture { sample, shape } => ("texture", texture_binding(sample, shape)),
        SlotKind::Sampler(kind) => {
            let name = match kind {
                SamplerKind::Filtering => "filtering",
                SamplerKind::NonFiltering => "non-filtering",
                SamplerKind::Comparison => "comparison",
            };
            ("sampler", json!({ "type": name }))
        }
        SlotKind::StorageTexture {
            format,
            readable,
            writable,
        } => {
            let access = match (readable, writable) {
                (true, true) => "read-write",
                (true, false) => "read-only",
                (false, _) => "write-only",
            };
            let description = json!({ "access": access, "format": format_name(format) });
            ("storageTexture", description)
        }
    }
}

fn texture_binding(sample: SampleKind, shape: TextureShape) -> Value {
    let sample_type = match sample {
        SampleKind::Filterable => "float",
        SampleKind::Unfilterable => "unfilterable-float",
        SampleKind::Unsigned => "uint",
        SampleKind::Depth => "depth",
    };
    let dimension = match shape {
        TextureShape::Flat => "2d",
        TextureShape::Cube => "cube",
        TextureShape::Volume => "3d",
    };
    json!({ "sampleType": sample_type, "viewDimension": dimension })
}

/// A `GPUSamplerDescriptor`.
pub(super) fn sampler(spec: SamplerSpec) -> Value {
    let wrap = match spec.sampling.wrap {
        Wrap::Clamp => "clamp-to-edge",
        Wrap::Repeat => "repeat",
        Wrap::Mirror => "mirror-repeat",
    };
    let filter = match spec.sampling.filter {
        Filter::Linear => "linear",
        Filter::Nearest => "nearest",
    };
    let mut descriptor = json!({
        "addressModeU": wrap,
        "addressModeV": wrap,
        "addressModeW": wrap,
        "magFilter": filter,
        "minFilter": filter,
        "mipmapFilter": filter,
    });
    if spec.sampling.ignores_mipmaps {
        descriptor["lodMaxClamp"] = json!(0);
    }
    if spec.compares {
        descriptor["compare"] = json!("less-equal");
    }
    descriptor
}

/// The parts of a `GPURenderPipelineDescriptor` that name no module.
pub(super) fn render_state(state: &DrawState) -> Value {
    let targets: Vec<Value> = state
        .colors
        .iter()
        .map(|&format| color_target(format, state.raster.blend))
        .collect();
    let mut descriptor = json!({
        "hasOwnVertexStage": state.own_vertex_stage,
        "hasFragmentStage": state.has_fragment_stage,
        "buffers": if state.has_mesh { vec![mesh_layout()] } else { Vec::new() },
        "targets": targets,
        "primitive": primitive(state),
        "multisample": { "count": state.samples },
    });
    if state.has_depth {
        descriptor["depthStencil"] = json!({
            "format": format_name(Format::Depth32Float),
            "depthWriteEnabled": state.raster.depth_write,
            "depthCompare": comparison(state.raster.depth_test),
        });
    }
    descriptor
}

fn mesh_layout() -> Value {
    json!({
        "arrayStride": size_of::<Vertex>(),
        "attributes": [
            { "shaderLocation": 0, "offset": offset_of!(Vertex, position), "format": "float32x3" },
            { "shaderLocation": 1, "offset": offset_of!(Vertex, normal), "format": "float32x3" },
            { "shaderLocation": 2, "offset": offset_of!(Vertex, uv), "format": "float32x2" },
        ],
    })
}

fn primitive(state: &DrawState) -> Value {
    let (topology, is_strip) = match state.raster.topology {
        Topology::Triangles => ("triangle-list", false),
        Topology::TriangleStrip => ("triangle-strip", true),
        Topology::Lines => ("line-list", false),
        Topology::LineStrip => ("line-strip", true),
        Topology::Points => ("point-list", false),
    };
    let cull = match state.raster.cull {
        Cull::None => "none",
        Cull::Back => "back",
        Cull::Front => "front",
    };
    let mut primitive = json!({ "topology": topology, "cullMode": cull });
    if is_strip && state.has_mesh {
        primitive["stripIndexFormat"] = json!("uint32");
    }
    primitive
}

fn comparison(test: DepthTest) -> &'static str {
    match test {
        DepthTest::LessEqual => "less-equal",
        DepthTest::Less => "less",
        DepthTest::Equal => "equal",
        DepthTest::GreaterEqual => "greater-equal",
        DepthTest::Greater => "greater",
        DepthTest::Always => "always",
    }
}

fn color_target(format: Format, blend: Blend) -> Value {
    let part = |source: &str, destination: &str, operation: &str| json!({ "srcFactor": source, "dstFactor": destination, "operation": operation });
    let over = part("one", "one-minus-src-alpha", "add");
    let color = match blend {
        Blend::Replace => return json!({ "format": format_name(format) }),
        Blend::Alpha => part("src-alpha", "one-minus-src-alpha", "add"),
        Blend::Premultiplied => over.clone(),
        Blend::Add => part("one", "one", "add"),
        Blend::Multiply => part("dst", "zero", "add"),
        Blend::Min => part("one", "one", "min"),
        Blend::Max => part("one", "one", "max"),
    };
    let alpha = if blend == Blend::Alpha { &over } else { &color };
    json!({ "format": format_name(format), "blend": { "color": color, "alpha": alpha } })
}
