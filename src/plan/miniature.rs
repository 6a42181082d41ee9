//! One step alone, with the smallest resources that a driver cannot tell from the real ones.

use std::sync::Arc;

use super::{Bound, PassControls, Plan, PlannedTarget, PlannedTexture, Read, Source, Step};
use crate::asset::{Image, MeshData, Pixels};
use crate::preset::{Description, Pass, Shape, Size, Target, TargetSize, TextureShape};

/// Mesa compiles different code for a side that is a power of two.
fn shrink(size: Size) -> Size {
    size.map(|side| {
        if side.is_power_of_two() {
            side.min(4)
        } else {
            3
        }
    })
}

impl Plan {
    pub fn miniature(&self, step: &Step, picture: Size) -> Plan {
        let real = self.pass(step);
        let pass = Pass {
            once: false,
            rate: None,
            repeat: real.runs().min(2),
            sweep: Vec::new(),
            instances: 1,
            vertices: real.vertices.map(|count| count.min(3)),
            threads: real.threads.map(|_| [1; 3]),
            ..real.clone()
        };
        let cube = Arc::new(MeshData::from_shape(Shape::Box));
        let mut small = Plan {
            description: Arc::new(Description {
                passes: vec![pass],
                camera: self.description.camera,
                ..Description::default()
            }),
            controls: vec![PassControls {
                shader: Some(step.shader.clone()),
                settings: self.controls[step.index].settings.clone(),
            }],
            meshes: self
                .meshes
                .iter()
                .map(|(name, _)| (name.clone(), cube.clone()))
                .collect(),
            buffers: (0..)
                .zip(&self.buffers)
                .map(|(at, (name, bytes))| {
                    (
                        name.clone(),
                        if step.bound.contains(&Bound::Buffer(at)) {
                            *bytes
                        } else {
                            0
                        },
                    )
                })
                .collect(),
            ..Plan::default()
        };
        let mut target = |index: usize| small.adopt_target(&self.targets[index], picture);
        let (outputs, depth) = (
            step.outputs.iter().map(|&index| target(index)).collect(),
            step.depth.map(target),
        );
        let mut source = |source: Source| match source {
            Source::Zeros => Source::Zeros,
            Source::Texture(index) => Source::Texture(small.adopt_texture(&self.textures[index])),
            Source::Target(index) => {
                Source::Target(small.adopt_target(&self.targets[index], picture))
            }
        };
        let bound = step.bound.iter().map(|bound| match *bound {
            Bound::Texture(read) => Bound::Texture(Read {
                first: source(read.first),
                later: source(read.later),
            }),
            Bound::Sampler(read, own) => Bound::Sampler(
                Read {
                    first: source(read.first),
                    later: source(read.later),
                },
                own,
            ),
            Bound::StorageTarget(index) => {
                if let Source::Target(index) = source(Source::Target(index)) {
                    Bound::StorageTarget(index)
                } else {
                    *bound
                }
            }
            other => other,
        });
        let step = Step {
            index: 0,
            shader: step.shader.clone(),
            bound: bound.collect(),
            outputs,
            depth,
            mesh: step.mesh,
            bounds_of: step.bounds_of,
        };
        Plan {
            steps: vec![step],
            ..small
        }
    }

    fn adopt_target(&mut self, real: &PlannedTarget, picture: Size) -> usize {
        self.targets
            .iter()
            .position(|known| known.name == real.name)
            .unwrap_or_else(|| {
                let spec = Target {
                    size: TargetSize::Fixed(shrink(real.spec.size.resolve(picture))),
                    ..real.spec
                };
                self.targets.push(PlannedTarget {
                    name: real.name.clone(),
                    spec,
                    ..*real
                });
                self.targets.len() - 1
            })
    }

    fn adopt_texture(&mut self, real: &PlannedTexture) -> usize {
        self.textures
            .iter()
            .position(|known| known.name == real.name)
            .unwrap_or_else(|| {
                let [width, height] = shrink(real.image.size);
                let size = [
                    width,
                    if real.spec.shape == TextureShape::Volume {
                        width * width
                    } else {
                        height
                    },
                ];
                let channels =
                    4 * (size[0] * size[1]) as usize * if real.image.cube { 6 } else { 1 };
                let pixels = match real.image.pixels {
                    Pixels::Bytes(_) => Pixels::Bytes(vec![0; channels]),
                    Pixels::Floats(_) => Pixels::Floats(vec![0.0; channels]),
                };
                self.textures.push(PlannedTexture {
                    name: real.name.clone(),
                    spec: real.spec.clone(),
                    image: Arc::new(Image::new(size, real.image.cube, pixels)),
                });
                self.textures.len() - 1
            })
    }
}
