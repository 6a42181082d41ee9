//! Each pass's shader as WGSL, with the instruments that a browser can take.

use std::collections::HashMap;

use super::blobs::Packed;
use super::{Library, place_of};
use crate::files::Diagnostic;
use crate::frame::{PipelineSpec, SlotKind};
use crate::plan::ActivePass;
use crate::shader::instrument::{
    Additions, HostContents, Instrumentation, Rewritten, build_instrumented,
};
use crate::shader::{has_barrier, isolated, obstacles, to_browser_wgsl};

/// What WebGPU promises to a stage.
const MOST_STORAGE_BUFFERS: usize = 8;

#[derive(Default)]
pub(super) struct Shaders {
    pub texts: Vec<String>,
    /// By the shader's fingerprint.
    known: HashMap<(u64, Instrumentation), Translated>,
}

#[derive(Clone)]
pub(super) struct Translated {
    /// Its place among the texts.
    pub text: usize,
    pub additions: Additions,
    /// For each of the instruments' buffers, its contents, or `None` for a report.
    pub contents: Vec<Option<Packed>>,
}

impl Library {
    pub(super) fn translate(
        &mut self,
        pass: &ActivePass,
        pipeline: &PipelineSpec,
    ) -> Result<Translated, Diagnostic> {
        let key = (pass.shader.fingerprint, pipeline.instruments);
        if let Some(known) = self.shaders.known.get(&key) {
            return Ok(known.clone());
        }

        let outcome = isolated(|| (write(pass, pipeline), obstacles(&pass.shader)));
        let (written, obstacles) = outcome.map_err(|why| untranslatable(pass, &why))?;
        let (text, additions) = written.map_err(|why| untranslatable(pass, &why))?;
        for obstacle in obstacles {
            self.warn(obstacle);
        }

        let blobs = &mut self.assets.blobs;
        let mut contents = Vec::new();
        for buffer in &additions.buffers {
            contents.push(match &buffer.contents {
                HostContents::Constant(bytes) => Some(blobs.pack(bytes, size_of::<u32>())),
                HostContents::PerShader(bytes_of) => {
                    Some(blobs.pack(&bytes_of(&pass.shader), size_of::<u32>()))
                }
                HostContents::Report(_) | HostContents::Trace => None,
            });
        }
        let translated = Translated {
            text: place_of(text, &mut self.shaders.texts),
            additions,
            contents,
        };
        self.shaders.known.insert(key, translated.clone());
        Ok(translated)
    }
}

fn write(pass: &ActivePass, pipeline: &PipelineSpec) -> Result<(String, Additions), String> {
    let mut request = pipeline.instruments;
    // To a browser, the guard's `break` could part threads that must meet at the barrier.
    if has_barrier(&pass.shader.module) {
        request.loop_budget = None;
    }
    let slots = pipeline.slots.iter();
    let own_buffers = slots
        .filter(|slot| matches!(slot.kind, SlotKind::Buffer { .. }))
        .count();

    build_instrumented(&pass.shader, &request, |rewritten| {
        let Rewritten {
            module, additions, ..
        } = rewritten;
        let added = additions.buffers.len();
        if added > 0 && own_buffers + added > MOST_STORAGE_BUFFERS {
            return Err("it has too many buffers".to_owned());
        }
        Ok((to_browser_wgsl(module)?, additions))
    })
}

fn untranslatable(pass: &ActivePass, why: &str) -> Diagnostic {
    let message = format!("pass `{}` cannot play in a page: {why}", pass.name());
    Diagnostic::at(&pass.shader.entry_span, message)
        .help("a page needs WGSL, so write that part another way, or share a bundle")
}
