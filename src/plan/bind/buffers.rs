//! Binds storage buffers, and meshes that are read as buffers.

use super::{Binder, Unbound, Wanted};
use crate::files::Diagnostic;
use crate::plan::{ActivePass, Bound, BufferId, Handle};
use crate::preset::{BufferSize, lookup};
use crate::shader::{Binding, BindingKind};

const INDICES_SUFFIX: &str = "_indices";
const MAX_BUFFER_BYTES: u64 = 128 << 20;
const DECLARE_READ_ONLY: &str = "declare it as var<storage, read>";

/// It takes `fixed` bytes, and `stride` more for each item of the array that ends it.
#[derive(Clone, Copy)]
pub(super) struct BufferType {
    pub writable: bool,
    pub fixed: u64,
    pub stride: u64,
}

impl Binder<'_> {
    pub(super) fn bind_buffer(
        &mut self,
        binding: &Binding,
        ty: BufferType,
    ) -> Result<Bound, Unbound> {
        let name = self.resource_name(&binding.name, binding);
        let of_mesh = match (
            self.plan.resources.find(&name),
            self.owner_of_indices(binding),
        ) {
            (Some(Handle::Buffer(buffer)), _) => return self.use_buffer(buffer, binding, ty),
            (Some(Handle::Mesh(mesh)), _) => Bound::MeshVertices(mesh),
            (None, Some(Handle::Mesh(mesh))) => Bound::MeshIndices(mesh),
            (None, Some(Handle::Absent)) => return Err(Unbound::ReportedElsewhere),
            _ => return Err(self.unknown(&name, binding, Wanted::Buffer)),
        };
        if ty.writable {
            return Err(self.fault(binding, "a mesh cannot be written", DECLARE_READ_ONLY));
        }
        Ok(of_mesh)
    }

    /// For a variable `NAME_indices`, what `NAME` is bound to.
    fn owner_of_indices(&self, binding: &Binding) -> Option<Handle> {
        let owner = binding.name.strip_suffix(INDICES_SUFFIX)?;
        self.plan
            .resources
            .find(&self.resource_name(owner, binding))
    }

    /// Makes the buffer large enough for this variable's type.
    fn use_buffer(
        &mut self,
        id: BufferId,
        binding: &Binding,
        ty: BufferType,
    ) -> Result<Bound, Unbound> {
        if ty.writable && binding.in_vertex {
            let message = "a vertex stage cannot use a writable buffer";
            return Err(self.fault(binding, message, DECLARE_READ_ONLY));
        }
        let name = self.plan.resources.name(id);
        let least = ty.fixed + ty.stride;
        let bytes = match lookup(&self.plan.description.buffers, name) {
            Some(&BufferSize::Count(count)) => ty.fixed + ty.stride * u64::from(count),
            Some(&BufferSize::Bytes(bytes)) => u64::from(bytes),
            None => least,
        };
        if !(least..=MAX_BUFFER_BYTES).contains(&bytes) {
            let message = format!(
                "`{name}` would take {bytes} bytes, where this type needs {least} and the limit is {} MiB",
                MAX_BUFFER_BYTES >> 20
            );
            return Err(self.fault(binding, &message, "change the buffer's `count` or `bytes`"));
        }

        let buffer = &mut self.plan.resources[id];
        buffer.bytes = buffer.bytes.max(bytes.next_multiple_of(4));
        Ok(Bound::Buffer(id))
    }
}

/// wgpu refuses a buffer that one pass sees both as read-only and as writable.
pub(super) fn check_aliasing(pass: &ActivePass) -> Result<(), Diagnostic> {
    for (binding, bound) in pass.bindings() {
        let is_writable = matches!(binding.kind, BindingKind::Buffer { writable: true, .. });
        if !is_writable || !matches!(bound, Bound::Buffer(_)) {
            continue;
        }
        for (other, other_bound) in pass.bindings() {
            if other.name != binding.name && other_bound == bound {
                let message = "a buffer that is written can have only one variable";
                return Err(Diagnostic::at(&binding.span, message)
                    .note(&other.span, "bound to the same buffer")
                    .help("read and write it through one `var<storage, read_write>`"));
            }
        }
    }
    Ok(())
}
