//! Render passes with a single attachment.

use wgpu::{CommandEncoder, LoadOp, RenderPass, StoreOp, TextureView};

const FAR_PLANE: f32 = 1.0;

/// `clear: None` keeps what the view holds.
pub(crate) fn color_pass<'a>(
    encoder: &'a mut CommandEncoder,
    label: &str,
    view: &TextureView,
    clear: Option<wgpu::Color>,
) -> RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some(label),
        color_attachments: &[Some(color_attachment(view, clear))],
        ..Default::default()
    })
}

pub(super) fn cleared_depth_pass<'a>(
    encoder: &'a mut CommandEncoder,
    label: &str,
    view: &TextureView,
) -> RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some(label),
        depth_stencil_attachment: Some(depth_attachment(view, true)),
        ..Default::default()
    })
}

pub(super) fn color_attachment(
    view: &TextureView,
    clear: Option<wgpu::Color>,
) -> wgpu::RenderPassColorAttachment<'_> {
    wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: wgpu::Operations {
            load: clear.map_or(LoadOp::Load, LoadOp::Clear),
            store: StoreOp::Store,
        },
    }
}

pub(super) fn depth_attachment(
    view: &TextureView,
    clears: bool,
) -> wgpu::RenderPassDepthStencilAttachment<'_> {
    let load = if clears {
        LoadOp::Clear(FAR_PLANE)
    } else {
        LoadOp::Load
    };
    wgpu::RenderPassDepthStencilAttachment {
        view,
        depth_ops: Some(wgpu::Operations {
            load,
            store: StoreOp::Store,
        }),
        stencil_ops: None,
    }
}
