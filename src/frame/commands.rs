//! One frame, as a list of things to do.

use serde::{Deserialize, Serialize};

use crate::plan::{PassId, ResourceId, TargetId};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Frame {
    /// The contents of the one uniform buffer, which every invocation has its own part of.
    pub uniforms: Vec<u8>,
    /// Written before any command runs.
    pub uploads: Vec<Upload>,
    pub commands: Vec<Command>,
}

/// New contents for a texture or a buffer, for one whose contents arrive with the frames.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Upload {
    pub resource: ResourceId,
    /// All of it: a texture's texels in its own format, row after row from the top.
    pub bytes: Vec<u8>,
}

/// A target has a *latest* side, which is read, and a *next* one, which is written. They are one
/// image, unless it is a pair.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Command {
    /// Draws as the pass's [`PassSpec`](super::PassSpec) says, into one face of its outputs.
    Draw {
        invocation: Invocation,
        face: u32,
    },
    Dispatch {
        invocation: Invocation,
        workgroups: [u32; 3],
    },
    CopyLatestToNext(TargetId),
    /// The next side of a pair becomes the latest.
    Swap(TargetId),
    /// Copies the first sample of a multisampled depth target, since WebGPU resolves only colour.
    ResolveDepth(TargetId),
    MakeMipmaps(TargetId),
    /// Hands what has been recorded to the queue. Metal loses a device that holds too much.
    Submit,
    /// Does nothing. The target holds this pass's output here, and later passes may change it.
    Checkpoint {
        pass: PassId,
        target: TargetId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Invocation {
    pub pass: PassId,
    /// It binds what the pass's later runs do, and not what its first does.
    pub is_later_run: bool,
    /// Where its part of the frame's uniforms starts.
    pub uniforms_at: u32,
}
