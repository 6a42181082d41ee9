//! One pass alone, with the smallest resources that a driver cannot tell from the real ones.

use std::sync::Arc;

use super::{
    ActivePass, ImageId, PassControls, PassId, Plan, PlannedMesh, PlannedTexture, Resource,
    Resources,
};
use crate::asset::{Image, MeshData, Pixels};
use crate::preset::{Description, Pass, Shape, Size, TargetSize, TextureShape};

impl Plan {
    /// Its table has the same rows as this plan's, so the pass's handles hold in both.
    pub fn miniature(&self, real: &ActivePass, picture: Size) -> Plan {
        let spec = Pass {
            once: false,
            rate: None,
            repeat: real.spec.runs().min(2),
            sweep: Vec::new(),
            instances: 1,
            vertices: real.spec.vertices.map(|count| count.min(3)),
            threads: real.spec.threads.map(|_| [1; 3]),
            ..real.spec.clone()
        };
        let description = Description {
            passes: vec![spec.clone()],
            camera: self.description.camera,
            ..Description::default()
        };
        let controls = PassControls {
            shader: Some(real.shader.clone()),
            settings: self.settings(real).to_vec(),
        };

        let used = real.resources_used();
        let mut resources = Resources::default();
        for (id, resource) in self.resources.iter() {
            if used.contains(&id) {
                resources.add(shrink(resource, picture));
            } else {
                resources.add(Resource::Absent(resource.name().clone()));
            }
        }

        Plan {
            description: Arc::new(description),
            resources,
            controls: vec![controls],
            active: vec![ActivePass {
                id: PassId(0),
                position: 0,
                spec,
                ..real.clone()
            }],
            display: ImageId::Zeros,
        }
    }
}

fn shrink(resource: &Resource, picture: Size) -> Resource {
    match resource {
        Resource::Target(target) => {
            let mut small = target.clone();
            small.spec.size = TargetSize::Fixed(shrink_size(target.spec.size.resolve(picture)));
            Resource::Target(small)
        }
        Resource::Texture(texture) => Resource::Texture(PlannedTexture {
            image: Arc::new(blank_like(texture)),
            ..texture.clone()
        }),
        Resource::Mesh(mesh) => Resource::Mesh(PlannedMesh {
            name: mesh.name.clone(),
            data: Arc::new(MeshData::from_shape(Shape::Box)),
        }),
        Resource::Buffer(_) | Resource::Absent(_) => resource.clone(),
    }
}

/// Mesa compiles different code for a side that is a power of two.
fn shrink_size(size: Size) -> Size {
    size.map(|side| {
        if side.is_power_of_two() {
            side.min(4)
        } else {
            3
        }
    })
}

fn blank_like(texture: &PlannedTexture) -> Image {
    let real = &texture.image;
    let [width, mut height] = shrink_size(real.size);
    if texture.spec.shape == TextureShape::Volume {
        height = width * width;
    }
    let faces = if real.cube { 6 } else { 1 };
    let channels = (4 * width * height * faces) as usize;
    let pixels = match real.pixels {
        Pixels::Bytes(_) => Pixels::Bytes(vec![0; channels]),
        Pixels::Floats(_) => Pixels::Floats(vec![0.0; channels]),
    };
    Image::new([width, height], real.cube, pixels)
}
